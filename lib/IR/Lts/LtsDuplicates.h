// Restores the rule that no transition occurs twice.

#pragma once

#include "IR/Lts/Lts.h"

namespace rtmpi::lts {

/// Orders the transitions by source, and keeps the first of equal ones. Those
/// of one source stay in their order.
void removeDuplicates(Lts &system);

} // namespace rtmpi::lts

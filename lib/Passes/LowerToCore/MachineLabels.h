// Says what lowering to the core does to the labels of a machine's process.

#pragma once

#include "IR/Rtm/Rtm.h"

namespace rtmpi {

/// Copies a finite machine with `a($w)` for `a` and `a<^$w>` for `a<>`, which
/// are the labels that lowering gives these actions.
rtm::Machine abbreviateEmptyTuples(const rtm::Machine &machine);

} // namespace rtmpi

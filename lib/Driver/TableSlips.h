// Warns of what is valid in a machine's table, but hardly what was meant.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

namespace rtmpi::driver {

/// The reader has warned already if the initial state has no rules.
void warnOfTableSlips(const rtm::Machine &machine, Diagnostics &diagnostics);

} // namespace rtmpi::driver

// `--verify` for the guess-and-check machine, whose state space is infinite.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

namespace rtmpi::driver {

/// Steers `machine` through every transition that the lowered `process` has
/// within `depth` visible actions. A note says what was tested.
Error verifyBySteering(const pi::Module &process, const rtm::Machine &machine,
                       unsigned depth, const Limits &limits,
                       Diagnostics &diagnostics);

} // namespace rtmpi::driver

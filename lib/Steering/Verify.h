// `--verify` for the guess-and-check machine, whose state space is infinite.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

namespace rtmpi::guess {

/// Steers `machine` through every transition that the lowered `process` has
/// within `depth` visible actions. A note says what was tested. Returns false,
/// after reporting why, if the machine fails the test. An error other than a
/// `LimitError` is a bug in rtmpi.
Expected<bool> verifyBySteering(const pi::Module &process,
                                const rtm::Machine &machine, unsigned depth,
                                const Limits &limits, Diagnostics &diagnostics);

} // namespace rtmpi::guess

// π→RTM for every process: a machine that interprets the process on its tape.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Limits.h"

namespace rtmpi {

/// The machine is branching bisimilar to `process`. Its table has a rule for
/// each set of positions that an output may extrude, so a very long tuple fails
/// with a `LimitError`.
Expected<rtm::Machine> compileUniversal(const pi::Module &process,
                                        const Limits &limits);

} // namespace rtmpi

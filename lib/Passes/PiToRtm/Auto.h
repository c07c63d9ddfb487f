// π→RTM by whichever strategy suits the process.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

namespace rtmpi {

/// The direct machine if a fixed amount of work is enough to build it, and else
/// the universal one, unless only the direct one fits. A note says which.
Expected<rtm::Machine> compileAuto(const pi::Module &process,
                                   const Limits &limits,
                                   Diagnostics &diagnostics);

} // namespace rtmpi

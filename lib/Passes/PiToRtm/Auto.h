// Compiles a process to a machine by whichever strategy suits it.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Semantics/Garbage.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

namespace rtmpi {

/// The limits of a search whose failure only chooses another strategy.
Limits autoLimits(Limits limits);

/// Builds the direct machine if a fixed amount of work is enough for it, and
/// else the universal one, unless only the direct one fits the limits.
/// `isDirect` and a note say which it built. Garbage is dropped only if that is
/// asked for, so that a process keeps the machine that it has always had.
Expected<rtm::Machine> compileAuto(const pi::Module &process,
                                   const Limits &limits, sem::Garbage garbage,
                                   Diagnostics &diagnostics, bool &isDirect);

} // namespace rtmpi

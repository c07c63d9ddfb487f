// Compiles a process by the construction in section 4 of Luttik and Yang. The
// machine guesses a derivation of a transition, checks it, and performs its
// action. Start at `compileGuess`, which takes these steps:
//
// 1. It lowers the process to the core calculus.
// 2. It spells the result in the signs of the tape (Encoding.h).
// 3. It builds a machine whose Init writes those signs (Machine.h).
//
// The library Steering runs such a machine.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// The guess-and-check machine of `process`, once that is lowered to the core
/// calculus. It accepts, and reports, what `lowerToCore` does.
std::optional<rtm::Machine> compileGuess(const pi::Module &process,
                                         Diagnostics &diagnostics);

} // namespace rtmpi

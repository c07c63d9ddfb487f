// Compiles any process into a machine that interprets the process on its tape.
// Start at `compileUniversal`, and read Tape.h for what the tape holds. The
// machine works in these steps:
//
// 1. Init writes the process on the tape, in the form that Encoder.h gives it.
// 2. Gen chooses a transition, and builds it in a work area.
// 3. Exec performs the action, or aborts and goes back to Gen.
// 4. Tidy leaves only the target on the tape, and goes back to Gen.
//
// Only Init writes out the process. ControlBuilder.h builds the other three.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Limits.h"

namespace rtmpi {

/// The machine is branching bisimilar to `process`. Its table has a rule for
/// each set of positions that an output may extrude, so a very long tuple fails
/// with a `LimitError`.
Expected<rtm::Machine> compileUniversal(const pi::Module &process,
                                        const Limits &limits);

} // namespace rtmpi

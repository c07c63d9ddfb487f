// The guess-and-check machine of Luttik and Yang's section 4.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Passes/PiToRtm/Guess/Signs.h"

namespace rtmpi::guess {

/// The tape is a term and `#`, and the head is on the first blank after all
/// that has been guessed. A silent rule appends any sign; `#` leads on to
/// Check.
constexpr StringRef genState = "Ins_Gen";
/// From here the machine takes only lone silent steps, until it is in one of
/// the other two states.
constexpr StringRef checkState = "Ins_Check";
/// The tape is just a transition, and the head is on the start of its action.
constexpr StringRef execState = "Ins_Exec";
/// The action has been performed, or given up.
constexpr StringRef continueState = "cnt", abortState = "abrt";

/// Init writes `term`. Its names, the bound ones too, become constants of the
/// machine, as do `constants`.
rtm::Machine buildMachine(const Tokens &term, ArrayRef<std::string> constants);

} // namespace rtmpi::guess

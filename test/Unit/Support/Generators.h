// Random source text. Every result is valid, and most have few states.

#pragma once

#include "Unit/Support/Random.h"

namespace rtmpi::test {

/// Uses the whole calculus.
std::string randomProcess(Random &random);
/// One that leaves components on private channels, and copies beside `!`.
std::string randomProcessWithLeftovers(Random &random);
/// One that `--core` accepts, and whose visible channels carry single names.
std::string randomLowerableProcess(Random &random);
/// Has assertions, and every form that expands. It imports `Cell` from "cell",
/// and a model with the constant `b` from "m".
std::string randomSource(Random &random);

/// One that RTM→π accepts. Its states, symbols and actions share spellings with
/// each other, with keywords and with the channels of the tape.
std::string randomFiniteMachine(Random &random);
/// The same, but smaller, and each channel has one length, 0 or 1.
std::string randomLowerableMachine(Random &random);
std::string randomOrbitFiniteMachine(Random &random);
/// An orbit-finite machine that RTM→π accepts. Its head never drifts silently.
std::string randomTranslatableMachine(Random &random);
/// The same, but for small changes that may leave it without a process.
std::string randomNearlyTranslatableMachine(Random &random);

} // namespace rtmpi::test

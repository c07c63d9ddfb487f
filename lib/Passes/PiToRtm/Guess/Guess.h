// π→RTM by the paper's own construction.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// The guess-and-check machine of `process`, once that is lowered to the core
/// calculus. It accepts, and reports, what `lowerToCore` does.
std::optional<rtm::Machine> compileGuess(const pi::Module &process,
                                         Diagnostics &diagnostics);

} // namespace rtmpi

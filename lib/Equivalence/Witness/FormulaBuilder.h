// Explains a difference that no trace shows.

#pragma once

#include "Equivalence/Game/Solver.h"
#include "Equivalence/Witness/Presenter.h"

namespace rtmpi::equiv {

/// Reads a formula off the refutation of the start position.
Expected<Witness> buildFormula(const Rules &rules, Solver &solver,
                               const Presenter &presenter,
                               const Limits &limits);

} // namespace rtmpi::equiv

// The two ways to find a witness for a difference.

#pragma once

#include "Equivalence/Game/Solver.h"
#include "Equivalence/Witness/Presenter.h"

namespace rtmpi::equiv {

/// A shortest trace that just one side has, if a bounded search finds one.
std::optional<Witness> findTrace(const Rules &rules, const Presenter &presenter,
                                 const Limits &limits);

/// Reads a formula off the refutation of the start position.
Expected<Witness> buildFormula(const Rules &rules, Solver &solver,
                               const Presenter &presenter,
                               const Limits &limits);

} // namespace rtmpi::equiv

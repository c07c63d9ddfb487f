// The terms and actions of the tape, in the forms that the rest of rtmpi knows.

#pragma once

#include "IR/Trace/Trace.h"
#include "Steering/Derivations.h"

#include <optional>

namespace rtmpi::guess {

trace::Event toLabel(const TapeAction &action);
/// Returns nothing if the label is visible and does not carry exactly one name.
std::optional<TapeAction> fromLabel(const trace::Event &label);

/// Converts `term` to a process, whose constants are the free names of the
/// term.
pi::Module toProcess(const Term &term);

/// The sum of `action.target` over `steps`. An input stands for all inputs on
/// its channel, so it must be of a name that is not free in its source.
pi::Module toExpansion(ArrayRef<DerivationRef> steps);

/// Returns a key that is equal only for structurally congruent terms. It
/// ignores the order and the grouping of components, those that are `0`, and
/// unused restrictions, which all pile up as a term runs.
std::string congruenceKey(const Term &term);

} // namespace rtmpi::guess

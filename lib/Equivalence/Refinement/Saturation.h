// Weak steps: an action with any silent steps before and after it.

#pragma once

#include "Equivalence/Refinement/Graph.h"
#include "Support/Limits.h"

namespace rtmpi::equiv::refinement {

/// An edge for each weak step of a ranked graph; a silent one may be no step.
/// Strong bisimilarity on the result is weak bisimilarity on `graph`.
Expected<Graph> saturate(const Graph &graph, const Limits &limits);

/// The fewest edges of a ranked graph that have the same weak steps.
Expected<Graph> dropImpliedEdges(const Graph &graph, const Limits &limits);

} // namespace rtmpi::equiv::refinement

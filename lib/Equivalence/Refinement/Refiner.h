// The algorithms by which Reduce.h finds the classes of a graph.

#pragma once

#include "Equivalence/Refinement/Graph.h"
#include "Support/Limits.h"

namespace rtmpi::equiv::refinement {

/// The class of each state under strong or branching bisimilarity, numbered in
/// the order of their lowest states. For the latter, the graph must be ranked.
std::vector<uint32_t> refine(const Graph &graph, bool isBranching,
                             Progress *progress = nullptr);

/// A *weak step* is an action with any silent steps before and after it.
struct Saturation {
  /// An edge for each weak step; a silent one may be no step. Strong
  /// bisimilarity on these is weak bisimilarity on the graph.
  Graph weakSteps;
  /// The fewest edges of the graph that have the same weak steps.
  Graph neededEdges;
};

/// The graph must be ranked, and the edges of each state sorted.
Expected<Saturation> saturate(const Graph &graph, const Limits &limits);

/// Fails if a graph of this size and its refinement would exceed `limits`.
Error checkRoom(uint64_t stateCount, uint64_t edgeCount, const Limits &limits);

} // namespace rtmpi::equiv::refinement

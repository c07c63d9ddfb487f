// Builds the graphs on which the game is played, from a search of a system or
// from a finished state space.

#pragma once

#include "Equivalence/Game/Graph.h"
#include "IR/Lts/Lts.h"
#include "Semantics/GrowthCheck.h"

namespace rtmpi::equiv {

struct PartialGraph {
  Graph graph;
  /// Whether more work would find more.
  bool canGrow = false;
  /// Says what grows, if the search has found the system to be endless.
  std::optional<sem::GrowthFinding> growth;
  /// The limit that was reached, if any.
  std::string obstacle;
};

/// Explores `system` from its start, until `depth` or `mostWork` is reached.
PartialGraph exploreGraph(sem::System &system, std::optional<unsigned> depth,
                          uint64_t mostWork, LabelTable &labels);

/// Converts the part of `system` within `depth`. A visible label becomes an
/// input on the fixed name that `texts` gives its text, in any order of a
/// multi-action.
Graph toGraph(const lts::Lts &system, std::optional<unsigned> depth,
              StringTable<lts::LabelId> &texts, LabelTable &labels);

/// Makes one node of each cycle of silent steps, which `diverges`.
Expected<Graph> collapseSilentCycles(const Graph &graph, LabelTable &labels,
                                     const Limits &limits);

} // namespace rtmpi::equiv

// The coarsest strong or branching bisimulation on the states of an orbit
// graph.

#pragma once

#include "Equivalence/Orbits/Symmetry.h"

namespace rtmpi::equiv::orbits {

/// Two states are equivalent if they are in the same block, and the block's
/// group turns the active names of one into those of the other.
struct Classes {
  struct Member {
    uint32_t block = 0;
    /// The name of the node for each name of the block. No other is active.
    Names names = {};
  };

  /// Gives the same ability, but to the class of its target.
  Ability lift(Ability ability) const;
  /// Adds what `node` can do after its turns, and normalises `abilities`.
  void addTurns(Abilities &abilities, const OrbitGraph &graph, uint32_t node,
                Allowance &budget) const;

  std::vector<Member> of;
  Groups groups;
};

/// For branching bisimilarity, the graph must be ranked.
Classes findClasses(const OrbitGraph &graph, bool isBranching,
                    Allowance &budget);

} // namespace rtmpi::equiv::orbits

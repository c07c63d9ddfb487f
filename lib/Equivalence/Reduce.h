// Equivalence classes and quotients of finite transition systems. Labels are
// told apart by number alone.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Equivalence/Orbits/Abilities.h"
#include "Equivalence/Refinement/Refiner.h"

namespace rtmpi::equiv {

struct Collapsed {
  refinement::Graph graph;
  /// Maps each state of a system to its state in `graph`.
  std::vector<uint32_t> image;
};

/// Makes one state of each silent cycle, unless the equivalence is strong. Each
/// `truncated` self-loop gets a label of its own, past those of the system.
Collapsed collapse(const lts::Lts &system, Equivalence equivalence);

/// The class of each state, numbered from 0 without gaps. Unless the
/// equivalence is strong, the graph must be ranked. Fails only with a
/// `LimitError`.
Expected<std::vector<uint32_t>> findClasses(const refinement::Graph &graph,
                                            Equivalence equivalence,
                                            const Limits &limits);

struct Quotient {
  lts::Lts lts;
  /// For each state, one of those of the original that it stands for.
  std::vector<lts::StateId> representatives;
};

/// An equivalent system with the least number of states, numbered breadth
/// first. A state with a `truncated` self-loop is merged only with those that
/// are equivalent to it whatever its unknown steps are.
Expected<Quotient> reduce(const lts::Lts &system, Equivalence equivalence,
                          const Limits &limits);

// Quotients of systems whose states hold names. They are exact for all names.

struct OrbitQuotient {
  /// Its orbits are numbered breadth first, and its edges are not sorted.
  sem::OrbitGraph graph;
  /// For each name of each orbit, which name of the orbit's original that is.
  std::vector<orbits::Names> originalNames = {};
  /// False if the work ran out. The graph is then equivalent, but may be larger
  /// than it need be.
  bool isLeast = false;
};

/// Merges the orbits of a process that are equivalent up to a renaming, and
/// drops the names that make no difference. Fails only for lack of memory.
Expected<OrbitQuotient> reduceOrbits(sem::OrbitGraph graph,
                                     uint32_t constantCount,
                                     Equivalence equivalence,
                                     const Limits &limits, uint64_t mostWork);

} // namespace rtmpi::equiv

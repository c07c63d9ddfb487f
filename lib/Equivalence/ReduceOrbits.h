// Quotients of systems whose states hold names. They are exact for all names.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Equivalence/Orbits/Abilities.h"

namespace rtmpi::equiv {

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

// The least pool with which every transition between orbits has an instance.
//
// Where every name enters through a label, a step needs the names that its
// source holds and those that it brings in. A name that a machine chooses
// silently need not be in the pool, so then each smaller pool is tried out on
// the graph of orbits, tracking which of a state's names are in it.

#pragma once

#include "Semantics/Explorer.h"
#include "Support/Diagnostics.h"

namespace rtmpi::sem {

/// Counts the names that the steps of a search without a pool need.
struct PoolDemand {
  void add(const Expansion &expansion);

  /// A pool of this size is enough. It is the least unless `choosesSilently`.
  unsigned bound = 0;
  bool choosesSilently = false;
  bool labelsNeedPool = false;
  /// Only a machine can do that.
  bool extrudesHeldName = false;
};

/// `orbits` has no pool, and `demand` comes from a search of it to `depth`.
Expected<unsigned> findLeastPool(System &orbits, std::optional<unsigned> depth,
                                 const PoolDemand &demand);

/// Searches the orbits of `model` itself, without building a state space.
Expected<unsigned> findLeastPool(ModelRef model, const Limits &limits,
                                 Attempt attempt = {},
                                 std::optional<unsigned> depth = {},
                                 PoolDemand *found = nullptr);

void noteLeastPool(unsigned size, Diagnostics &diagnostics);
/// Garbage can hold pool names, which a process then cannot extrude. So two
/// exports may differ if `Garbage::Auto` has not `chosen` the same for both.
void warnOfChosenGarbage(Garbage chosen, Diagnostics &diagnostics);
/// Adds advice to the error of a search for the orbits.
Error askForPool(Error error);

} // namespace rtmpi::sem

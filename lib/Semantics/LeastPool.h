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

/// The quick count, fed by a search without a pool.
struct PoolDemand {
  void add(const Expansion &expansion);

  /// Always enough, and the least unless `choosesSilently`.
  unsigned bound = 0;
  bool choosesSilently = false;
  bool labelsNeedPool = false;
};

/// `orbits` has no pool, and `demand` comes from a search of it to `depth`.
Expected<unsigned> findLeastPool(System &orbits, std::optional<unsigned> depth,
                                 const PoolDemand &demand);

/// The same from scratch, without building a state space.
Expected<unsigned> findLeastPool(ModelRef model, const Limits &limits);

void noteLeastPool(unsigned size, Diagnostics &diagnostics);
/// For a search of the orbits that failed.
Error askForPool(Error error);

} // namespace rtmpi::sem

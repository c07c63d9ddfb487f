// Brings a graph of symbolic steps into the form in which a person would write
// it. Neither function changes what an orbit can do, whichever names are equal.

#pragma once

#include "Equivalence/ReduceOrbits.h"

namespace rtmpi {

/// Drops each step, and each part of a condition, if another step does the same
/// in the cases concerned. The cost is quadratic in the steps of an orbit, and
/// the rest stay as they are once the work runs out.
void mergeCases(sem::OrbitGraph &graph, const sem::Universe &universe);

/// Puts the names of each orbit in the order in which they came on the first
/// way to it, and its steps in the order of their channels.
void orderNames(equiv::OrbitQuotient &quotient, const sem::Universe &universe);

} // namespace rtmpi

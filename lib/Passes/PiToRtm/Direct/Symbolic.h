// Brings a graph of symbolic steps into the form in which a person would write
// it. No function changes what the graph can do, whichever names are equal.

#pragma once

#include "Equivalence/Reduce.h"

namespace rtmpi {

/// A symbolic state forgets how its variables were compared, so a later step
/// may ask again, or ask about a name that was extruded and so is like no older
/// one. This finds the facts that hold in a state on every way to it. Then
/// drops each step that they rule out, and each part of a condition that they
/// imply. The orbits of the result are numbered breadth first. If the work runs
/// out, no fact is used.
sem::OrbitGraph applyFacts(const sem::OrbitGraph &symbolic,
                           const sem::Universe &universe);

/// Drops each step, and each part of a condition, if another step does the same
/// in the cases concerned. The cost is quadratic in the steps of an orbit, and
/// the rest stay as they are once the work runs out.
void mergeCases(sem::OrbitGraph &graph, const sem::Universe &universe);

/// Puts the names of each orbit in the order in which they came on the first
/// way to it, and its steps in the order of their channels.
void orderNames(equiv::OrbitQuotient &quotient, const sem::Universe &universe);

} // namespace rtmpi

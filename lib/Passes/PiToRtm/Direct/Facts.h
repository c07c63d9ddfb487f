// A symbolic state forgets how its variables were compared, so a later step may
// ask again, or ask about a name that was extruded and so is like no older one.

#pragma once

#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi {

/// Finds the facts that hold in a state on every way to it. Then drops each
/// step that they rule out, and each part of a condition that they imply. The
/// orbits of the result are numbered breadth first. If the work runs out, no
/// fact is used.
sem::OrbitGraph applyFacts(const sem::OrbitGraph &symbolic,
                           const sem::Universe &universe);

} // namespace rtmpi

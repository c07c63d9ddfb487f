// One step on a soup, from its prefixes to a target that only lacks its
// canonical form.

#pragma once

#include "Semantics/Garbage.h"
#include "Semantics/Process/Garbage/Collector.h"
#include "Semantics/Process/Steps/Confluence.h"

namespace rtmpi::sem {

struct Firing {
  Firing(const Program &program, const SlotUses *slotUses, uint64_t spawnWork,
         InertSteps inertSteps, Garbage garbage)
      : spawner(program, spawnWork) {
    if (inertSteps != InertSteps::Keep)
      confluence.emplace(program, *slotUses, spawner, inertSteps);
    if (garbage == Garbage::Drop)
      collector.emplace(program, *slotUses);
  }

  /// Takes the inert steps and drops the garbage, if asked to. The atoms before
  /// `firstNew` are those of the source. Fails if the spawner does.
  bool settle(Soup &soup, size_t firstNew, uint64_t &work) {
    if (!confluence)
      soup.mergeEqualAtoms(firstNew);
    else if (!confluence->advance(soup, firstNew, work))
      return false;
    if (collector)
      collector->collect(soup, firstNew);
    return true;
  }

  /// Whether anything since the last call may have depended on which visible
  /// names are equal.
  bool takeNameComparison() {
    bool byCollector =
        collector && std::exchange(collector->hasComparedVisibleNames, false);
    return std::exchange(spawner.hasComparedVisibleNames, false) || byCollector;
  }

  Spawner spawner;
  std::optional<Confluence> confluence;
  std::optional<Collector> collector;
};

} // namespace rtmpi::sem

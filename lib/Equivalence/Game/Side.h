// One side of a comparison, and as much of its graph as has been explored.

#pragma once

#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi::equiv {

class Side {
public:
  Side(sem::System &system, std::optional<unsigned> depth,
       std::shared_ptr<sem::ActionStore> actions);

  /// Goes on with the search, until it has done `mostWork` in all.
  void explore(uint64_t mostWork);
  /// The same, but stops once the silent steps from the start are all known.
  /// Returns whether it had anything to do.
  bool exploreStart(uint64_t mostWork);
  /// Packs the states if that pays. The trial costs more than a small search.
  void packStatesOnce();
  /// Whether more work would find more.
  bool canGrow() const { return explorer != nullptr; }

  sem::OrbitGraph graph;
  /// Says what grows, if the search has found the system to be endless.
  std::optional<sem::GrowthFinding> growth;
  /// The limit that was reached, if any.
  std::string obstacle;

private:
  bool canFillTape() const;

  sem::System &system;
  sem::SearchOptions options;
  bool hasTriedPacking = false;
  std::unique_ptr<sem::Explorer> explorer;
};

} // namespace rtmpi::equiv

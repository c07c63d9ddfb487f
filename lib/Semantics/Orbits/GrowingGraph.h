// As much of a system's graph of orbits as has been explored, for a caller that
// works in rounds.

#pragma once

#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi::sem {

class GrowingGraph {
public:
  enum class Use : uint8_t { Compare, Check };

  GrowingGraph(
      System &system, Use use, std::optional<unsigned> depth = {},
      std::shared_ptr<ActionStore> actions = std::make_shared<ActionStore>());

  /// Goes on with the search, until it has done `mostWork` in all.
  void explore(uint64_t mostWork);
  /// The same, but stops once the silent steps from the start are all known.
  /// Returns whether it had anything to do.
  bool exploreStart(uint64_t mostWork);
  /// Packs the states if that pays. The trial costs more than a small search.
  void packStatesOnce();
  /// Whether more work would find more.
  bool canGrow() const { return isPaused; }
  /// Once the search is over, only `Use::Check` still has these two.
  uint64_t workDone() const { return explorer->workDone(); }
  StringRef state(uint32_t orbit) const {
    return explorer->state(lts::StateId(orbit));
  }

  OrbitGraph graph;
  /// Says what grows, if the search has found the system to be endless.
  std::optional<GrowthFinding> growth;
  /// The limit that was reached, if any.
  std::string obstacle;

private:
  System &system;
  SearchOptions options;
  Use use;
  bool hasTriedPacking = false, isPaused = true;
  std::unique_ptr<Explorer> explorer;
};

} // namespace rtmpi::sem

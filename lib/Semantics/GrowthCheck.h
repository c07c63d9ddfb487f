// Proves early that a search cannot end.
//
// If a state contains one of its ancestors and more, the path between them can
// be taken again and again, adding more each time (as in Karp and Miller's
// coverability tree). The check is sound but not complete, and spends a small
// share of the search's own work.
//
// Where garbage is dropped, what was added may die in a later round. Then the
// proof needs an addition that is certain to pile up. Any other can last for
// about as many rounds as the state has names to remember it by, so a longer
// chain of additions ends the search too: as a limit, and not as a proof.

#pragma once

#include "Semantics/StateStore.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

struct GrowthFinding {
  /// Says what grows, in words that follow "the process has".
  std::string message;
  bool isProof = true;
  /// Whether dropping garbage could not stop it.
  bool outlastsGarbage = false;
};

class GrowthCheck {
public:
  GrowthCheck(System &system, const StateStore &states, bool hasDepthLimit);

  /// Records how the next state was first reached, and its unpacked length.
  void addState(uint32_t parent, const Action &action, size_t length) {
    parents.append(!hasDepthLimit || action.isSilent() ? parent : none);
    needsPoolName.push_back(system.universe.hasPool() && action.extrudes());
    longestAdded = std::max<uint64_t>(longestAdded, length);
  }

  /// These two look for growth on the way to `state`, until there is a finding.
  /// The first is for before its steps are known, which may take long, and only
  /// looks at a state of record length.
  void lookEarly(uint32_t state) {
    if (!finding && (state == 0 || longestAdded > lengthToBeat))
      lookIfLongest(state);
  }
  void look(uint32_t state, const StepList &steps) {
    constexpr size_t searchBytesPerCredit = 128;
    credit += static_cast<int64_t>(steps.memoryUsed() / searchBytesPerCredit);
    if (!finding && (credit > 0 || steps.sourceSize > largestSize))
      lookIfDue(state, steps.sourceSize);
  }

  /// Whether states have gained so many components, a few at a time, that the
  /// search would crawl on for hours. This is a limit, and no proof.
  bool hasCreptTooFar() const { return crept > mostCreep; }

  size_t memoryUsed() const { return parents.size() * sizeof(uint32_t); }

  std::optional<GrowthFinding> finding;

private:
  static constexpr uint32_t none = UINT32_MAX;

  void lookIfLongest(uint32_t state);
  void lookIfDue(uint32_t state, uint64_t size);
  /// Returns the work done, which may be somewhat more than was `granted`.
  uint64_t searchAncestors(uint32_t state, uint64_t granted);
  void trackCreep(uint64_t length, uint64_t size);

  System &system;
  const StateStore &states;
  bool hasDepthLimit;
  /// `none` where the step into the state may not be repeatable.
  BlockArray<uint32_t> parents;
  /// Whether the step into the state extrudes a name of the pool.
  std::vector<bool> needsPoolName{false};
  uint64_t largestSize = 0, longestState = 0, crept = 0, mostCreep;
  uint64_t sizeToBeat = 0, lengthToBeat = 0, longestAdded = 0;
  int64_t credit = 1 << 16;
  /// The early checks may spend this once, as nested scopes need backtracking.
  uint64_t reserve = 1 << 22;
};

} // namespace rtmpi::sem

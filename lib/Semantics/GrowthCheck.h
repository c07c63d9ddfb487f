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

#include "Semantics/System.h"
#include "Support/Bounds.h"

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
  GrowthCheck(System &system, const StateStore &states, bool hasDepthLimit)
      : system(system), states(states), hasDepthLimit(hasDepthLimit) {
    parents.append(none);
  }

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
    if (finding || (state != 0 && longestAdded <= lengthToBeat))
      return;
    size_t length = system.lengthOf(states[state]);
    if (length <= lengthToBeat)
      return;
    lengthToBeat = withMargin(length);
    uint64_t granted = workFor(length) + reserve;
    uint64_t work = searchAncestors(state, granted);
    reserve = std::min(reserve, granted - std::min(work, granted));
  }

  void look(uint32_t state, const StepList &steps) {
    constexpr size_t searchBytesPerCredit = 128;
    // One leap is what the source spells out, and more copies cost nothing.
    constexpr uint64_t longestCreep = 64;
    credit += static_cast<int64_t>(steps.memoryUsed() / searchBytesPerCredit);
    uint64_t size = steps.sourceSize;
    if (finding || (credit <= 0 && size <= largestSize))
      return;
    uint64_t length = system.lengthOf(states[state]);
    if (size > largestSize) {
      if (length > longestState)
        crept += std::min(size - largestSize, longestCreep);
      longestState = std::max(longestState, length);
      largestSize = size;
    }
    if (size > sizeToBeat) {
      sizeToBeat = withMargin(size);
      searchAncestors(state, workFor(length));
    } else if (credit > 0) {
      credit -= static_cast<int64_t>(searchAncestors(state, workFor(length)));
    }
  }

  /// Whether states have gained so many components, a few at a time, that the
  /// search would crawl on for hours. This is a limit, and no proof.
  bool hasCreptTooFar() const { return crept > mostCreep; }

  size_t memoryUsed() const { return parents.size() * sizeof(uint32_t); }

  std::optional<GrowthFinding> finding;

private:
  static constexpr uint32_t none = UINT32_MAX;

  /// A record earns a check of its own only if it beats the last such record by
  /// this much. Otherwise a long chain would cost quadratic work in checks
  /// alone.
  static uint64_t withMargin(uint64_t record) { return record + record / 32; }
  static uint64_t workFor(size_t length) {
    return bounds::growthWork + bounds::growthWorkPerByte * length;
  }

  /// Returns the work done, which may be somewhat more than was `granted`.
  uint64_t searchAncestors(uint32_t state, uint64_t granted) {
    uint64_t spareRounds = bounds::spareRounds.under(system.limits);
    StringRef later = states[state];
    uint64_t rounds = 0, work = 0;
    bool extrudes = false;
    for (; !finding && parents[state] != none && work < granted;
         state = parents[state]) {
      extrudes |= needsPoolName[state];
      StringRef earlier = states[parents[state]];
      work += 1 + system.lengthOf(earlier) + system.lengthOf(later);
      Budget budget(granted - std::min(work, granted));
      std::optional<Growth> growth = system.findGrowth(earlier, later, budget);
      work = std::max(work, granted - budget.left());
      if (!growth || (extrudes && growth->mayDrainPool))
        continue;
      bool pilesUp = growth->kind == Growth::PilesUp;
      rounds += growth->kind == Growth::MayDie ? 1 : 0;
      if (pilesUp || !system.dropsGarbage())
        finding = {"infinitely many states: it grows by " +
                       system.describeGrowth(earlier, later) +
                       " again and again",
                   true, pilesUp};
      else if (rounds > growth->nameCount + spareRounds)
        finding = {"states that keep growing, by " +
                       system.describeGrowth(earlier, later),
                   false};
      later = earlier;
    }
    return work;
  }

  System &system;
  const StateStore &states;
  bool hasDepthLimit;
  /// `none` where the step into the state may not be repeatable.
  BlockArray<uint32_t> parents;
  /// Whether the step into the state extrudes a name of the pool.
  std::vector<bool> needsPoolName{false};
  uint64_t largestSize = 0, longestState = 0, crept = 0;
  const uint64_t mostCreep = bounds::gainedComponents.under(system.limits);
  uint64_t sizeToBeat = 0, lengthToBeat = 0, longestAdded = 0;
  int64_t credit = 1 << 16;
  /// The early checks may spend this once, as nested scopes need backtracking.
  uint64_t reserve = 1 << 22;
};

} // namespace rtmpi::sem

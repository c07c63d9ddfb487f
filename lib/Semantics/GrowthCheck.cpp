#include "Semantics/GrowthCheck.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::sem;

char GrowthError::ID;

GrowthCheck::GrowthCheck(System &system, const StateStore &states,
                         bool hasDepthLimit)
    : system(system), states(states), hasDepthLimit(hasDepthLimit) {
  mostCreep = bounds::gainedComponents.under(system.limits);
  parents.append(none);
}

void GrowthCheck::trackCreep(uint64_t length, uint64_t size) {
  // One leap is what the source spells out, and more copies cost nothing.
  constexpr uint64_t longestCreep = 64;
  if (length > longestState)
    crept += std::min(size - largestSize, longestCreep);
  longestState = std::max(longestState, length);
}

/// A record earns a check of its own only if it beats the last such record by
/// this much. Otherwise a long chain would cost quadratic work in checks alone.
static uint64_t withMargin(uint64_t record) { return record + record / 32; }

static int64_t budgetFor(size_t length) {
  return static_cast<int64_t>(bounds::growthWork +
                              bounds::growthWorkPerByte * length);
}

std::optional<GrowthFinding> GrowthCheck::searchAncestors(uint32_t state,
                                                          int64_t &budget) {
  uint64_t spareRounds = bounds::spareRounds.under(system.limits);
  StringRef later = states[state];
  uint64_t rounds = 0;
  bool extrudes = false;
  for (; parents[state] != none && budget > 0; state = parents[state]) {
    extrudes |= needsPoolName[state];
    StringRef earlier = states[parents[state]];
    std::optional<Growth> growth = system.findGrowth(earlier, later, budget);
    if (!growth || (extrudes && growth->mayDrainPool))
      continue;
    bool pilesUp = growth->kind == Growth::PilesUp;
    if (pilesUp || !system.dropsGarbage())
      return GrowthFinding{"infinitely many states: it grows by " +
                               system.describeGrowth(earlier, later) +
                               " again and again",
                           true, pilesUp};
    rounds += growth->kind == Growth::MayDie ? 1 : 0;
    if (rounds > growth->nameCount + spareRounds)
      return GrowthFinding{"states that keep growing, by " +
                               system.describeGrowth(earlier, later),
                           false};
    later = earlier;
  }
  return std::nullopt;
}

void GrowthCheck::lookIfLongest(uint32_t state) {
  size_t length = system.lengthOf(states[state]);
  if (length <= lengthToBeat)
    return;
  lengthToBeat = withMargin(length);
  int64_t budget = budgetFor(length) + reserve;
  finding = searchAncestors(state, budget);
  reserve = std::clamp<int64_t>(budget, 0, reserve);
}

void GrowthCheck::lookIfDue(uint32_t state, uint64_t size) {
  size_t length = system.lengthOf(states[state]);
  if (size > largestSize)
    trackCreep(length, size);
  largestSize = std::max(largestSize, size);
  bool isRecord = size > sizeToBeat;
  if (isRecord)
    sizeToBeat = withMargin(size);
  else if (credit <= 0)
    return;

  const int64_t granted = budgetFor(length);
  int64_t budget = granted;
  finding = searchAncestors(state, budget);
  if (!isRecord)
    credit -= granted - budget;
}

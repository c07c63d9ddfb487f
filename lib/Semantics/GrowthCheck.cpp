#include "Semantics/GrowthCheck.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::sem;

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

static uint64_t workFor(size_t length) {
  return bounds::growthWork + bounds::growthWorkPerByte * length;
}

uint64_t GrowthCheck::searchAncestors(uint32_t state, uint64_t granted) {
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
                     system.describeGrowth(earlier, later) + " again and again",
                 true, pilesUp};
    else if (rounds > growth->nameCount + spareRounds)
      finding = {"states that keep growing, by " +
                     system.describeGrowth(earlier, later),
                 false};
    later = earlier;
  }
  return work;
}

void GrowthCheck::lookIfLongest(uint32_t state) {
  size_t length = system.lengthOf(states[state]);
  if (length <= lengthToBeat)
    return;
  lengthToBeat = withMargin(length);
  uint64_t granted = workFor(length) + reserve;
  uint64_t work = searchAncestors(state, granted);
  reserve = std::min(reserve, granted - std::min(work, granted));
}

void GrowthCheck::lookIfDue(uint32_t state, uint64_t size) {
  size_t length = system.lengthOf(states[state]);
  if (size > largestSize)
    trackCreep(length, size);
  largestSize = std::max(largestSize, size);
  if (size > sizeToBeat) {
    sizeToBeat = withMargin(size);
    searchAncestors(state, workFor(length));
  } else if (credit > 0) {
    credit -= static_cast<int64_t>(searchAncestors(state, workFor(length)));
  }
}

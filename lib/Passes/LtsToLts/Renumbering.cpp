#include "IR/Lts/Lts.h"
#include "Passes/LtsToLts/LtsToLts.h"

#include <cassert>

void rtmpi::numberInitialStateZero(sem::StateSpace &space) {
  constexpr lts::StateId zero{0};
  if (space.lts.initial == zero)
    return;
  assert(!space.packed && "exploration starts at state 0");
  auto swapped = [=, initial = space.lts.initial](lts::StateId state) {
    if (state == zero)
      return initial;
    return state == initial ? zero : state;
  };
  space.lts.initial = zero;
  for (lts::Transition &step : space.lts.transitions)
    step = {swapped(step.from), step.label, swapped(step.to)};
  // This orders the transitions by source again.
  lts::removeDuplicates(space.lts);
  space.describe = [swapped, describe = std::move(space.describe)](
                       lts::StateId state) { return describe(swapped(state)); };
}

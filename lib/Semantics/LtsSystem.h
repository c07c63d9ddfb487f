// A finite transition system, such as that of an `.aut` file, as a `System`.
//
// The origin of a step is the number of its label. A visible action is an
// output on the fixed name with that number, which has no spelling. A loop with
// the label `truncated` is no step, and sets `StepTotals::isTruncated`.

#pragma once

#include "IR/Lts/Lts.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

class LtsSystem final : public System {
public:
  /// `lts` must outlive the system. Its states exist already, so the limit on
  /// states does not apply to them.
  LtsSystem(const lts::Lts &lts, const Limits &limits);

  Expected<std::string> initialState() override;
  Error findSteps(StringRef state, StepList &steps) override;

  /// The number that `state` has in the transition system.
  static lts::StateId numberOf(StringRef state);

  /// The action of each label. A caller may change these before a search.
  IndexVector<lts::LabelId, Action> actions;

private:
  const lts::Lts &lts;
  /// The transitions by source, unless `lts` has them in that order.
  std::deque<lts::Transition> sorted;
  /// Where the transitions of each state start in that order.
  std::vector<size_t> firstOf;
};

} // namespace rtmpi::sem

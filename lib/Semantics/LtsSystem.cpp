#include "Semantics/LtsSystem.h"

#include <cstring>

using namespace rtmpi;
using namespace rtmpi::sem;
using lts::Lts;

static const Universe &noNames() {
  static const Universe universe(ArrayRef<ModelRef>{});
  return universe;
}

static Limits withAnyStates(Limits limits) {
  limits.maxStates = UINT32_MAX;
  return limits;
}

static StringRef bytesOf(const lts::StateId &state) {
  return {reinterpret_cast<const char *>(&state), sizeof(state)};
}

lts::StateId LtsSystem::numberOf(StringRef state) {
  uint32_t number = 0;
  std::memcpy(&number, state.data(), sizeof(number));
  return lts::StateId(number);
}

LtsSystem::LtsSystem(const Lts &lts, const Limits &limits)
    : System(noNames(), withAnyStates(limits)), lts(lts) {
  for (lts::LabelId label : lts.labels.ids())
    actions.add(
        label == Lts::tau
            ? Action()
            : Action{ActionKind::Output, Name::fixed(label.index()), {}});
  if (llvm::is_sorted(lts.transitions, lts::hasLowerSource))
    return;
  sorted = lts.transitions;
  llvm::stable_sort(sorted, lts::hasLowerSource);
}

Expected<std::string> LtsSystem::initialState() {
  return bytesOf(lts.initial).str();
}

Error LtsSystem::findSteps(StringRef state, StepList &steps) {
  steps.clear();
  const auto &all = sorted.empty() ? lts.transitions : sorted;
  lts::StateId source = numberOf(state);
  for (auto next = llvm::lower_bound(all, lts::Transition{source, {}, {}},
                                     lts::hasLowerSource);
       next != all.end() && next->from == source; ++next) {
    if (next->label == Lts::truncated && next->to == source)
      steps.isTruncated = true;
    else
      steps.add(
          {actions[next->label], {bytesOf(next->to), {}}, next->label.index()});
  }
  return Error::success();
}

#include "Semantics/LtsSystem.h"

#include <cstring>
#include <numeric>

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
  firstOf.resize(lts.stateCount + 1);
  for (const lts::Transition &transition : lts.transitions)
    ++firstOf[transition.from.index() + 1];
  std::partial_sum(firstOf.begin(), firstOf.end(), firstOf.begin());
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
  for (auto next =
           all.begin() + static_cast<ptrdiff_t>(firstOf[source.index()]);
       next != all.end() && next->from == source; ++next) {
    if (next->label == Lts::truncated && next->to == source)
      steps.isTruncated = true;
    else
      steps.add(
          {actions[next->label], {bytesOf(next->to), {}}, next->label.index()});
  }
  return Error::success();
}

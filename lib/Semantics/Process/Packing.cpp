// The part of `ProcessSystem` that packs states, and checks the shortcuts.

#include "Semantics/Process/ProcessSystem.h"

using namespace rtmpi;
using namespace rtmpi::sem;

void ProcessSystem::packWith(Skeletons table, size_t bytes) {
  skeletons = std::move(table);
  tableBytes = bytes;
  if (inertSteps != InertSteps::Skip)
    plans.emplace(program, stepper.recipes, *skeletons, universe, limits,
                  bytes);
}

bool ProcessSystem::packAsMarkings(const StateStore &samples) {
  // The length of a state with more names depends on their order.
  constexpr uint32_t mostExactNames = 32;
  bool isForVerdict = inertSteps == InertSteps::SkipFreely;
  if (isForVerdict ? !dropsGarbage()
                   : inertSteps == InertSteps::Skip || dropsGarbage())
    return false;
  std::optional<Net> net =
      Net::of(program, isForVerdict ? &*code->slotUses : nullptr, *initial);
  if (!net || (!isForVerdict && net->soup.privateCount > mostExactNames))
    return false;
  markings.emplace(std::make_shared<Net>(std::move(*net)), isForVerdict);
  StepList steps;
  size_t declined = 0;
  for (uint32_t id = 0; id < samples.size(); ++id)
    declined += markings->findSteps(pack(samples[id]).str(), steps) ? 0 : 1;
  if (declined > samples.size() / 4)
    markings.reset();
  return markings.has_value();
}

void ProcessSystem::packStatesIfThatPays() {
  constexpr size_t mostWork = 1 << 18, longestState = 500;
  constexpr size_t leastStatesPerSkeleton = 8;
  if (llvm::errorToBool(initialState().takeError()))
    return;
  std::unique_ptr<System> trial = fork(mostWork);
  StateStore states;
  states.intern(*initial);
  Skeletons table(2 * mostWork);
  uint32_t skeletonCount = 0;
  StepList steps;
  for (size_t id = 0, work = 0; work < mostWork; ++id) {
    if (id == states.size() || states[id].size() > longestState ||
        llvm::errorToBool(trial->findSteps(states[id], steps)))
      return;
    work += steps.memoryUsed() + steps.skippedWork;
    for (size_t i = 0; i < steps.size(); ++i)
      if (StringRef state = steps[i].target.state; states.intern(state).second)
        skeletonCount = std::max(skeletonCount, table.split(state).skeleton);
  }
  // The tables are not counted, so they get a small share of the limit.
  if (states.size() >= leastStatesPerSkeleton * skeletonCount)
    packStates(std::min<uint64_t>(limits.maxMemoryBytes() / 256, 4 << 20));
  else
    packAsMarkings(states);
}

size_t ProcessSystem::lengthOf(StringRef state) {
  if (!skeletons)
    return markings ? markings->lengthOf(state) : state.size();
  auto [skeleton, rest] = Skeletons::partsOf(state);
  return (skeleton == Skeletons::none ? rest : (*skeletons)[skeleton]).size();
}

bool ProcessSystem::findStepsWith(Stepper &with, StringRef state,
                                  StepList &steps) {
  auto packTarget = [&](StringRef target) { return pack(target); };
  if (skeletons || markings)
    steps.pack = packTarget;
  bool isFound = with.findSteps(unpack(state), steps);
  steps.pack = nullptr;
  return isFound;
}

/// Now and then, takes the steps again without shortcuts. They must be the
/// same, and each target must be its own canonical form.
bool ProcessSystem::passesSampleCheck(StringRef state, const StepList &steps) {
  constexpr uint32_t interval = 61;
  if (++statesSinceCheck < interval || stepper.picker || stepper.isPlain)
    return true;
  statesSinceCheck = 0;
  Stepper plain(program, code->slotUses ? &*code->slotUses : nullptr, universe,
                limits, inertSteps, code->garbage);
  plain.isPlain = true;
  StepList expected;
  // Without twins, the steps may not fit in memory.
  if (!findStepsWith(plain, state, expected))
    return true;
  auto partsOf = [](const Step &step) {
    return std::tuple(step.action.kind, step.action.channel,
                      step.action.objects, step.target.state, step.target.names,
                      step.origin, step.ignoresObjects);
  };
  Canonicalizer canonicalizer;
  for (size_t i = 0; i < std::min(steps.size(), expected.size()); ++i) {
    StringRef target = unpack(steps[i].target.state);
    soup.decode(target);
    if (partsOf(steps[i]) != partsOf(expected[i]) ||
        canonicalizer.canonicalize(soup).state != target)
      return false;
  }
  return steps.size() == expected.size();
}

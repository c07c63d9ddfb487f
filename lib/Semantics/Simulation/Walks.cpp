#include "Semantics/Simulation/Walks.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

bool Replay::skipsAt(uint32_t progress) const {
  return silentSteps == SilentSteps::Hidden && !wanted[progress].isSilent();
}

static std::set<std::string> namesIn(ArrayRef<trace::Event> actions) {
  std::set<std::string> names;
  for (const trace::Event &action : actions) {
    names.insert(action.channel);
    for (const trace::Object &object : action.objects)
      names.insert(object.name);
  }
  names.erase("");
  return names;
}

/// A name that the step brings in may be one that a `later` action shows. This
/// tries each for the objects from `position` on.
void Replay::addHidden(const Situation &source, const Step &step,
                       const trace::Event &action, size_t position,
                       uint32_t progress, const std::set<std::string> &later) {
  uint32_t amount = wanted[progress].isSilent() ? 1 : 0;
  if (auto target = simulator.follow(source, step, action)) {
    addProgress(action, *target, amount);
    performed = std::max<size_t>(performed, progress + amount);
  }
  for (size_t i = position; i < action.objects.size(); ++i) {
    if (source.hasSpelling(step.action.objects[i].name))
      continue;
    for (const std::string &name : later) {
      trace::Event other = action;
      for (trace::Object &object : other.objects)
        if (object.name == action.objects[i].name)
          object.name = name;
      addHidden(source, step, other, i + 1, progress, later);
    }
  }
}

void Replay::expand(const Situation &source, uint32_t progress,
                    const StepList &steps) {
  if (isEnd && progress + 1 == wanted.size() && isEnd(source))
    return addProgress({}, source);
  const trace::Event &action = wanted[progress];
  std::optional<std::set<std::string>> later;
  for (size_t i = 0; i < steps.size(); ++i) {
    if (isHidden && isHidden(steps[i].action) &&
        (action.isSilent() || !takesOnlyListedSteps())) {
      if (!later)
        later = namesIn(wanted.drop_front(progress));
      addHidden(source, steps[i], simulator.instantiate(source, steps[i]), 0,
                progress, *later);
      continue;
    }
    trace::Event exact = simulator.fillIn(source, steps[i], action);
    std::optional<Situation> target = simulator.follow(source, steps[i], exact);
    if (!target)
      continue;
    addProgress(std::move(exact), *target);
    if (progress == performed) {
      ++performed;
      sources.clear();
    }
  }
  if (progress == performed &&
      (takesOnlyListedSteps() || hasVisibleStep(steps)))
    sources.push_back(source);
  if (takesOnlyListedSteps())
    return;
  // Whatever a later silent step would match, the first matches too.
  for (size_t i = 0; i < steps.size() && !action.isSilent(); ++i)
    if (steps[i].action.isSilent())
      addSilent(source, steps[i]);
}

/// Tries the origins of the steps in random order, and within each origin its
/// instances.
void RandomStep::expand(const Situation &source, uint32_t /*progress*/,
                        const StepList &steps) {
  std::map<std::pair<uint32_t, Name>, uint64_t> rankOfOrigin;
  std::vector<std::tuple<uint64_t, uint64_t, size_t>> ranked;
  for (size_t i = 0; i < steps.size(); ++i) {
    Step step = steps[i];
    uint64_t rank =
        rankOfOrigin.try_emplace({step.origin, step.action.channel}, random())
            .first->second;
    ranked.emplace_back(rank, random(), i);
  }
  llvm::sort(ranked);
  for (auto [originRank, instanceRank, position] : ranked) {
    Step step = steps[position];
    if (step.action.isSilent() && silentSteps == SilentSteps::Hidden) {
      addSilent(source, step);
      continue;
    }
    trace::Event action = simulator.instantiate(source, step);
    if (std::optional<Situation> target =
            simulator.follow(source, step, action))
      return addProgress(std::move(action), *target);
  }
}

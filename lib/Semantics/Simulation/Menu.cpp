#include "Semantics/Simulation/Menu.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

static uint64_t workForMenu(const Limits &limits) {
  return limits.maxStates / 4 + 1;
}

namespace {

/// Visits what silent steps reach, the nearest first.
class Closure final : public Search {
public:
  /// Takes the number of steps that lead there. Returns false to stop.
  using Visitor =
      llvm::function_ref<bool(const Situation &, const StepList &, uint64_t)>;

  Closure(Simulator &simulator, const Situation &start)
      : Search(simulator, start, Order::Broad) {}

  /// Fails if a limit cuts it short.
  Error visitAll(uint64_t mostWork, Visitor visit) {
    visitor = visit;
    return run(1, mostWork).takeError();
  }

private:
  void expand(const Situation &source, uint32_t /*progress*/,
              const StepList &steps) override {
    if (!visitor(source, steps, currentDistance()))
      return stop();
    for (size_t i = 0; i < steps.size(); ++i)
      if (steps[i].action.isSilent())
        addSilent(source, steps[i]);
  }

  Visitor visitor;
};

/// Finds a shortest way through silent steps to one outcome of an action.
class Approach final : public Search {
public:
  Approach(Simulator &simulator, const Situation &start, const Leg &outcome)
      : Search(simulator, start, Order::Broad), outcome(outcome) {}

private:
  Instances instancesAt(uint32_t /*progress*/) const override {
    return {.action = &outcome.action};
  }
  void expand(const Situation &source, uint32_t /*progress*/,
              const StepList &steps) override {
    for (size_t i = 0; i < steps.size(); ++i) {
      if (steps[i].action.isSilent())
        addSilent(source, steps[i]);
      else if (auto target = simulator.follow(source, steps[i], outcome.action);
               target && target->state == outcome.target.state &&
               target->names == outcome.target.names)
        addProgress(outcome.action, *target);
    }
  }

  const Leg &outcome;
};

/// The inputs of one length on one channel.
struct InputFamily {
  std::map<std::string, trace::Action> instances;
  bool isOpen = false;
  /// The objects in which the instances differ, or that may be any name.
  std::set<size_t> gaps;
};

class ActionList {
public:
  explicit ActionList(Simulator &simulator) : simulator(simulator) {}

  void add(const Situation &source, const Step &step);
  std::vector<MenuEntry> finish();

private:
  Simulator &simulator;
  std::map<std::string, MenuEntry> entries;
  std::map<std::pair<std::string, size_t>, InputFamily> inputs;
};

} // namespace

void ActionList::add(const Situation &source, const Step &step) {
  trace::Action action = simulator.instantiate(source, step);
  std::string text = trace::spell(action);
  if (action.kind != ActionKind::Input) {
    entries.try_emplace(text, MenuEntry{action, {}});
    return;
  }
  InputFamily &family = inputs[{action.channel, action.objects.size()}];
  const trace::Action &other =
      family.instances.empty() ? action : family.instances.begin()->second;
  for (size_t i = 0; i < action.objects.size(); ++i) {
    bool isOpen = !source.hasSpelling(step.action.objects[i].name);
    family.isOpen |= isOpen;
    if (isOpen || action.objects[i] != other.objects[i])
      family.gaps.insert(i);
  }
  family.instances.try_emplace(text, action);
}

std::vector<MenuEntry> ActionList::finish() {
  for (auto &[key, family] : inputs)
    for (auto &[text, action] : family.instances) {
      MenuEntry entry{action, {}};
      if (family.isOpen)
        entry.gaps.assign(family.gaps.begin(), family.gaps.end());
      entries.try_emplace(entry.text(), entry);
    }
  std::vector<MenuEntry> result;
  result.reserve(entries.size());
  for (auto &[text, entry] : entries)
    result.push_back(std::move(entry));
  return result;
}

Expected<std::vector<MenuEntry>> sem::listActions(Simulator &simulator,
                                                  ArrayRef<Situation> sources,
                                                  SilentSteps silentSteps) {
  ActionList list(simulator);
  StepList steps;
  for (const Situation &source : sources) {
    if (Error error = simulator.findSteps(source, steps))
      return error;
    for (size_t i = 0; i < steps.size(); ++i)
      if (silentSteps == SilentSteps::Shown || !steps[i].action.isSilent())
        list.add(source, steps[i]);
  }
  return list.finish();
}

Expected<Menu> Menu::create(Simulator &simulator, const Situation &start,
                            SilentSteps silentSteps) {
  Menu menu(simulator, start, silentSteps);
  auto addSource = [&](const Situation &source, uint64_t distance) {
    menu.sources.push_back(source);
    menu.distances.push_back(distance);
  };
  auto visit = [&](const Situation &source, const StepList &steps,
                   uint64_t distance) {
    if (hasVisibleStep(steps))
      addSource(source, distance);
    return true;
  };
  Closure closure(simulator, start);
  if (silentSteps == SilentSteps::Shown) {
    addSource(start, 0);
  } else if (Error error =
                 closure.visitAll(workForMenu(simulator.limits()), visit)) {
    if (!closure.hasTakenSilentStep())
      return error;
    menu.limitReached = llvm::toString(std::move(error));
  }
  if (Error error = listActions(simulator, menu.sources, silentSteps)
                        .moveInto(menu.entries))
    return error;
  return menu;
}

static std::string keyOf(const Situation &situation) {
  std::string key;
  situation.encode(key);
  return key;
}

Expected<std::vector<Leg>> Menu::outcomesOf(const trace::Action &action) {
  std::vector<Leg> outcomes;
  searched.clear();
  llvm::StringSet<> seen;
  StepList steps;
  for (auto [source, distance] : llvm::zip(sources, distances)) {
    if (Error error = simulator->findSteps(source, steps, {.action = &action}))
      return error;
    for (size_t i = 0; i < steps.size(); ++i) {
      trace::Action exact = simulator->fillIn(source, steps[i], action);
      if (auto target = simulator->follow(source, steps[i], exact);
          target && seen.insert(keyOf(*target)).second)
        outcomes.push_back({exact, std::move(*target),
                            distance + simulator->countStepFrom(source)});
    }
  }
  if (outcomes.empty() && limitReached)
    return searchFor(action);
  if (silentSteps == SilentSteps::Hidden && outcomes.size() > 1)
    dropReachable(outcomes);
  return outcomes;
}

Expected<std::vector<Leg>> Menu::searchFor(const trace::Action &action) {
  Replay replay(*simulator, start, action, silentSteps);
  Expected<bool> isPossible = replay.run(1);
  if (!isPossible)
    return isPossible.takeError();
  if (!*isPossible)
    return std::vector<Leg>();
  searched = replay.path();
  Leg outcome = searched.back();
  outcome.stepCount = replay.pathLength();
  return std::vector<Leg>{std::move(outcome)};
}

Path Menu::pathTo(const Leg &outcome) {
  if (simulator->isMachine() || outcome.stepCount == 1)
    return {outcome};
  if (!searched.empty())
    return searched;
  Approach approach(*simulator, start, outcome);
  bool isFound = false;
  llvm::consumeError(approach.run(1).moveInto(isFound));
  return isFound ? approach.path() : Path{outcome};
}

void Menu::dropReachable(std::vector<Leg> &outcomes) {
  // A closure shows only situations without a lone silent step.
  uint64_t workLeft = workForMenu(simulator->limits());
  uint64_t stepsForEach =
      workLeft * SilentRun::stepsPerState / outcomes.size() + 1;
  llvm::StringSet<> kept;
  std::vector<std::pair<std::string, Leg>> candidates;
  for (Leg &outcome : outcomes) {
    Situation settled = outcome.target;
    simulator->settle(settled, stepsForEach);
    if (std::string key = keyOf(settled); kept.insert(key).second)
      candidates.emplace_back(std::move(key), std::move(outcome));
  }
  for (const auto &candidate : candidates) {
    if (workLeft == 0 || kept.size() == 1 || !kept.contains(candidate.first))
      continue;
    Closure closure(*simulator, candidate.second.target);
    // At a limit, an outcome too many is offered.
    llvm::consumeError(closure.visitAll(
        workLeft, [&](const Situation &reached, const StepList &, uint64_t) {
          if (std::string key = keyOf(reached); key != candidate.first)
            kept.erase(key);
          return kept.size() > 1;
        }));
    workLeft -= std::min(workLeft, closure.workDone());
  }
  outcomes.clear();
  for (auto &[key, outcome] : candidates)
    if (kept.contains(key))
      outcomes.push_back(std::move(outcome));
}

// What can be done next, for a person to choose from.

#include "Semantics/Simulation/Search.h"

#include "Support/Bounds.h"

#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

/// A replay that performs nothing visits what silent steps reach, the nearest
/// first.
Replay closureOf(Simulator &simulator, const Situation &start,
                 SilentSteps silentSteps = SilentSteps::Hidden) {
  static const trace::Event end = Replay::endMark();
  return {simulator, start, end, silentSteps, Replay::Order::Broad};
}

/// The inputs of one length on one channel.
struct InputFamily {
  void add(const trace::Event &action, const Situation &source,
           const Step &step) {
    const trace::Event &other =
        instances.empty() ? action : instances.begin()->second;
    for (size_t i = 0; i < action.objects.size(); ++i) {
      bool isAnyName = !source.hasSpelling(step.action.objects[i].name);
      isOpen |= isAnyName;
      if (isAnyName || action.objects[i] != other.objects[i])
        gaps.insert(i);
    }
    instances.try_emplace(trace::spell(action), action);
  }

  std::map<std::string, trace::Event> instances;
  bool isOpen = false;
  /// The objects in which the instances differ, or that may be any name.
  std::set<size_t> gaps;
};

} // namespace

Expected<std::vector<MenuEntry>> sem::listActions(Simulator &simulator,
                                                  ArrayRef<Situation> sources,
                                                  SilentSteps silentSteps) {
  std::map<std::string, MenuEntry> entries;
  std::map<std::pair<std::string, size_t>, InputFamily> inputs;
  StepList steps;
  for (const Situation &source : sources) {
    if (Error error = simulator.findSteps(source, steps))
      return error;
    for (size_t i = 0; i < steps.size(); ++i) {
      trace::Event action = simulator.instantiate(source, steps[i]);
      if (action.kind == ActionKind::Input)
        inputs[{action.channel, action.objects.size()}].add(action, source,
                                                            steps[i]);
      else if (silentSteps == SilentSteps::Shown || !action.isSilent())
        entries.try_emplace(trace::spell(action), MenuEntry{action, {}});
    }
  }
  for (const auto &[key, family] : inputs)
    for (const auto &[text, action] : family.instances) {
      MenuEntry entry{action, {}};
      if (family.isOpen)
        entry.gaps.assign(family.gaps.begin(), family.gaps.end());
      entries.try_emplace(entry.text(), entry);
    }
  auto sorted = llvm::make_second_range(entries);
  return std::vector<MenuEntry>(sorted.begin(), sorted.end());
}

Expected<Menu> Menu::create(Simulator &simulator, const Situation &start,
                            SilentSteps silentSteps) {
  Menu menu(simulator, start, silentSteps);
  Replay closure = closureOf(
      simulator, start,
      silentSteps == SilentSteps::Hidden ? silentSteps : SilentSteps::Listed);
  if (Error error = closure.run(1, bounds::menuWork.under(simulator.limits()))
                        .takeError()) {
    if (!closure.hasTakenSilentStep())
      return error;
    menu.limitReached = llvm::toString(std::move(error));
  }
  menu.sources = std::move(closure.sources);
  menu.distances = std::move(closure.distances);
  if (Error error = listActions(simulator, menu.sources, silentSteps)
                        .moveInto(menu.entries))
    return error;
  return menu;
}

Expected<std::vector<Leg>> Menu::outcomesOf(const trace::Event &action) {
  std::vector<Leg> outcomes;
  searched.clear();
  sourceOf.clear();
  StepList steps;
  for (size_t from = 0; from < sources.size(); ++from) {
    const Situation &source = sources[from];
    if (Error error = simulator->findSteps(source, steps, {.action = &action}))
      return error;
    for (size_t i = 0; i < steps.size(); ++i) {
      trace::Event exact = simulator->fillIn(source, steps[i], action);
      if (auto target = simulator->follow(source, steps[i], exact);
          target && sourceOf.try_emplace(target->key(), from).second) {
        uint64_t count = simulator->endsWord(exact, *target)
                             ? 0
                             : simulator->countStepFrom(source);
        outcomes.push_back(
            {exact, std::move(*target), distances[from] + count});
      }
    }
  }
  if (outcomes.empty() && limitReached) {
    Replay replay(*simulator, start, action, silentSteps);
    Expected<bool> isPossible = replay.run(1);
    if (!isPossible)
      return isPossible.takeError();
    if (*isPossible) {
      searched = replay.path();
      outcomes.emplace_back(searched.back()).stepCount = replay.pathLength();
    }
  }
  if (silentSteps == SilentSteps::Hidden && outcomes.size() > 1)
    dropReachable(outcomes);
  return outcomes;
}

Path Menu::pathTo(const Leg &outcome) {
  if (simulator->isMachine() || outcome.stepCount == 1)
    return {outcome};
  if (!searched.empty())
    return searched;
  const Situation &source = sources[sourceOf.lookup(outcome.target.key())];
  Replay closure = closureOf(*simulator, start);
  closure.isEnd = [&](const Situation &reached) { return reached == source; };
  Path path = closure.reaches(1) ? closure.path() : Path(1);
  path.back() = {outcome.action, outcome.target};
  return path;
}

void Menu::dropReachable(std::vector<Leg> &outcomes) {
  // A closure shows only situations without a lone silent step.
  Budget budget(bounds::menuWork.under(simulator->limits()));
  uint64_t stepsForEach =
      budget.left() * SilentRun::stepsPerState / outcomes.size() + 1;
  llvm::StringSet<> kept;
  std::vector<std::pair<std::string, Leg>> candidates;
  for (Leg &outcome : outcomes) {
    Situation settled = outcome.target;
    simulator->settle(settled, stepsForEach);
    if (std::string key = settled.key(); kept.insert(key).second)
      candidates.emplace_back(std::move(key), std::move(outcome));
  }
  for (const auto &candidate : candidates) {
    if (budget.isSpent() || kept.size() == 1 || !kept.contains(candidate.first))
      continue;
    Replay closure = closureOf(*simulator, candidate.second.target);
    closure.isEnd = [&](const Situation &reached) {
      if (std::string key = reached.key(); key != candidate.first)
        kept.erase(key);
      return kept.size() == 1;
    };
    // At a limit, an outcome too many is offered.
    closure.reaches(1, budget.left());
    budget.spend(closure.workDone());
  }
  outcomes.clear();
  for (auto &[key, outcome] : candidates)
    if (kept.contains(key))
      outcomes.push_back(std::move(outcome));
}

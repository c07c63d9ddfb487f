#include "Semantics/Simulation/Menu.h"

#include "Support/Bounds.h"
#include "Support/Budget.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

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
  auto visit = [&](const Situation &source, const StepList &steps,
                   uint64_t distance) {
    if (hasVisibleStep(steps)) {
      menu.sources.push_back(source);
      menu.distances.push_back(distance);
    }
    return true;
  };
  Closure closure(simulator, start);
  if (silentSteps == SilentSteps::Shown) {
    menu.sources = {start};
    menu.distances = {0};
  } else if (Error error = closure.visitAll(
                 bounds::menuWork.under(simulator.limits()), visit)) {
    if (!closure.hasTakenSilentStep())
      return error;
    menu.limitReached = llvm::toString(std::move(error));
  }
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
  if (outcomes.empty() && limitReached)
    return searchFor(action);
  if (silentSteps == SilentSteps::Hidden && outcomes.size() > 1)
    dropReachable(outcomes);
  return outcomes;
}

Expected<std::vector<Leg>> Menu::searchFor(const trace::Event &action) {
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
  const Situation &source = sources[sourceOf.lookup(outcome.target.key())];
  Closure closure(*simulator, start);
  if (llvm::errorToBool(
          closure.visitAll(bounds::menuWork.under(simulator->limits()),
                           [&](const Situation &reached, const StepList &,
                               uint64_t) { return reached != source; })))
    return {outcome};
  Path path = closure.path();
  path.push_back({outcome.action, outcome.target});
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
    Closure closure(*simulator, candidate.second.target);
    // At a limit, an outcome too many is offered.
    llvm::consumeError(
        closure.visitAll(budget.left(), [&](const Situation &reached,
                                            const StepList &, uint64_t) {
          if (std::string key = reached.key(); key != candidate.first)
            kept.erase(key);
          return kept.size() > 1;
        }));
    budget.spend(closure.workDone());
  }
  outcomes.clear();
  for (auto &[key, outcome] : candidates)
    if (kept.contains(key))
      outcomes.push_back(std::move(outcome));
}

#include "Semantics/Deadlock/Deadlock.h"

#include "Semantics/Hiding.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Semantics/Story/Story.h"
#include "Support/FreshSpellings.h"

#include <random>

using namespace rtmpi;
using namespace rtmpi::sem;

/// Gives the start and the steps of `path`, and appends its visible actions.
static Expected<Path> spellPath(Simulator &simulator, const StuckPath &path,
                                trace::Trace &trace) {
  uint64_t mostWork = SilentRun::mostWork(simulator.limits());
  auto *process = static_cast<ProcessSystem *>(path.searched.get());
  System &searched = process ? *process : simulator.system();
  Situation situation = simulator.start();
  simulator.settle(situation, mostWork);
  Path legs{{{}, situation}};
  if (process)
    situation.state = llvm::cantFail(process->initialState());
  StepList steps;
  for (uint32_t position : path.steps) {
    if (Error error = searched.findSteps(situation.state, steps))
      return error;
    trace::Event action = simulator.instantiate(situation, steps[position]);
    situation = simulator.follow(situation, steps[position], action).value();
    simulator.settle(situation, mostWork);
    legs.push_back({action, situation});
    if (process)
      legs.back().target.state = process->unpack(situation.state);
    if (action.isSilent())
      continue;
    simulator.reserveNames(action);
    if (!searched.isHidden || !searched.isHidden(steps[position].action))
      trace.push_back(std::move(action));
  }
  return legs;
}

/// Calls the names that are no constants `n1`, `n2`, … in the order in which
/// they appear.
static trace::Trace renumber(trace::Trace trace, const Universe &universe) {
  unsigned number = 0;
  llvm::StringMap<std::string> spellings;
  auto respell = [&](std::string &name) {
    if (universe.findConstant(name))
      return;
    std::string &spelling = spellings[name];
    if (spelling.empty())
      spelling = withNumber("n", number, [&](StringRef word) {
        return universe.findConstant(word).has_value();
      });
    name = spelling;
  };
  for (trace::Event &action : trace) {
    respell(action.channel);
    for (trace::Object &object : action.objects)
      respell(object.name);
  }
  return trace;
}

/// A trace should not suggest that a name matters where any would do. So each
/// name that is not new is replaced on trial, for a bounded amount of work.
static void preferNewNames(Simulator &simulator, trace::Trace &trace,
                           Path &path) {
  constexpr uint64_t mostWork = 100'000;
  const Universe &universe = simulator.system().universe;
  uint64_t work = 0;
  auto adoptIfStuck = [&](trace::Trace trial, Replay::Order order,
                          uint64_t allowed, const Replay::Adapter &adapt) {
    trial.push_back(Replay::endMark());
    Replay search(simulator, simulator.start(), trial, SilentSteps::Hidden,
                  order);
    // A fixed order could starve a component that must move to get stuck.
    std::mt19937_64 random{0};
    search.random = &random;
    search.adapt = adapt;
    search.isEnd = [&, steps = StepList()](const Situation &end) mutable {
      return !llvm::errorToBool(simulator.findSteps(end, steps)) &&
             steps.empty();
    };
    bool isStuck = search.reaches(trial.size(), allowed);
    work += search.workDone() + trace.size();
    if (!isStuck)
      return false;
    path = search.path();
    path.pop_back();
    trace.clear();
    for (const Leg &leg : path)
      if (!leg.action.isSilent())
        trace.push_back(leg.action);
    return true;
  };
  llvm::StringSet<> seen;
  for (size_t i = 0; i < trace.size(); ++i) {
    // A process has no choice of what it sends.
    bool isChosen = trace[i].kind == ActionKind::Input || simulator.isMachine();
    for (size_t j = 0; j < trace[i].objects.size() && work < mostWork; ++j) {
      std::string name = trace[i].objects[j].name;
      bool isConstant = universe.findConstant(name).has_value();
      if (isChosen && (isConstant || seen.contains(name))) {
        std::string newName =
            simulator
                .instantiate({}, {{ActionKind::Input, Name::free(0), {}}, {}})
                .channel;
        trace::Trace trial = trace;
        trial[i].objects[j].name = newName;
        // A later step may show the new name in place of the old one.
        auto adapt = [&](uint32_t progress, const Situation &source,
                         const Step &step, trace::Event &action) {
          if (progress < (isConstant ? i : i + 1) ||
              step.action.kind != action.kind)
            return;
          trace::Event shown = simulator.instantiate(source, step);
          if (action.channel == name && shown.channel == newName)
            action.channel = newName;
          for (auto [object, actual] : llvm::zip(action.objects, shown.objects))
            if (object.name == name && actual.name == newName)
              object.name = newName;
        };
        adoptIfStuck(trial, Replay::Order::MostlyDeep, (mostWork - work) / 2,
                     adapt);
        simulator.reserveNames(trace[i]);
      }
      seen.insert(trace[i].objects[j].name);
    }
  }
  // Going broad gives the shorter story.
  if (work != 0 && !adoptIfStuck(renumber(trace, universe),
                                 Replay::Order::Broad, mostWork, {}))
    adoptIfStuck(renumber(trace, universe), Replay::Order::MostlyDeep, mostWork,
                 {});
}

Expected<std::optional<Deadlock>>
sem::findDeadlock(ModelRef model, const DeadlockQuery &query) {
  auto created = Simulator::create(model, query.limits, Simulator::Use::Decide,
                                   nullptr, query.hidden);
  if (!created)
    return created.takeError();
  Simulator *simulator = created->get();
  System &system = simulator->system();
  system.isHidden = matchActions(query.hidden, system.universe);
  std::optional<StuckPath> path;
  if (Error error = searchForDeadlock(*simulator, query).moveInto(path))
    return error;
  if (!path)
    return std::nullopt;
  Deadlock deadlock{{}, path->doubt, {}};
  Expected<Path> legs = spellPath(*simulator, *path, deadlock.trace);
  if (!legs)
    return legs.takeError();
  deadlock.needsSilentSteps =
      model.process() && path->steps.size() > deadlock.trace.size();
  if (!system.isHidden)
    preferNewNames(*simulator, deadlock.trace, *legs);
  Outline outline = outlineOf(*simulator, *legs);
  outline.endsAtRest = true;
  if (system.isHidden)
    hideAllBut(deadlock.trace, outline);
  if (model.process() || query.wantsStory)
    deadlock.story = tell(model, system, outline, &deadlock.state);
  if (model.machine())
    deadlock.state = simulator->portray(legs->back().target);
  return deadlock;
}

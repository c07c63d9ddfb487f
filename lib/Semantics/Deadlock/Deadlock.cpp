#include "Semantics/Deadlock/Deadlock.h"

#include "Semantics/Hiding.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Semantics/Story/Tellers.h"
#include "Support/FreshSpellings.h"

#include <numeric>
#include <random>

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

/// From the action `first` on, a step may show `newName` in place of `oldName`.
struct Renaming {
  size_t first = SIZE_MAX;
  std::string oldName = {}, newName = {};
};

/// Performs a trace. Its last unit of progress is to have no step after that.
class StuckReplay final : public Search {
public:
  StuckReplay(Simulator &simulator, ArrayRef<trace::Event> actions,
              Renaming renaming = {}, Order order = Order::MostlyDeep)
      : Search(simulator, simulator.start(), order), wanted(actions),
        renaming(std::move(renaming)) {}

private:
  trace::Event adapt(uint32_t progress, const Situation &source,
                     const Step &step) {
    trace::Event action = wanted[progress];
    const auto &[first, oldName, newName] = renaming;
    if (progress < first || step.action.kind != action.kind)
      return action;
    trace::Event shown = simulator.instantiate(source, step);
    if (action.channel == oldName && shown.channel == newName)
      action.channel = newName;
    for (auto [object, actual] : llvm::zip(action.objects, shown.objects))
      if (object.name == oldName && actual.name == newName)
        object.name = newName;
    return action;
  }

  Instances instancesAt(uint32_t progress) const override {
    return {.action = progress < wanted.size() ? &wanted[progress] : nullptr};
  }

  void expand(const Situation &source, uint32_t progress,
              const StepList &steps) override {
    if (progress == wanted.size() && steps.empty())
      addProgress({}, source);
    for (size_t i = 0; i < steps.size() && progress < wanted.size(); ++i) {
      trace::Event action = adapt(progress, source, steps[i]);
      if (auto target = simulator.follow(source, steps[i], action))
        addProgress(std::move(action), *target);
    }
    // A fixed order could starve a component that must move to get stuck.
    std::vector<size_t> positions(steps.size());
    std::iota(positions.begin(), positions.end(), 0);
    shuffleWith(random, positions);
    for (size_t position : positions)
      if (steps[position].action.isSilent())
        addSilent(source, steps[position]);
  }

  ArrayRef<trace::Event> wanted;
  Renaming renaming;
  std::mt19937_64 random{0};
};

} // namespace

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
    std::optional<Situation> target =
        simulator.follow(situation, steps[position], action);
    assert(target && "a step can be its own instance");
    situation = std::move(*target);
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
static void renumber(trace::Trace &trace, const Universe &universe) {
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
}

/// Adopts the trace of `search`, and its path, if that gets stuck.
static bool adoptIfStuck(StuckReplay &search, uint64_t mostWork,
                         trace::Trace &trace, Path &path) {
  if (!search.reaches(trace.size() + 1, mostWork))
    return false;
  trace.clear();
  path = search.path();
  path.pop_back();
  for (const Leg &leg : path)
    if (!leg.action.isSilent())
      trace.push_back(leg.action);
  return true;
}

/// A trace should not suggest that a name matters where any would do. So each
/// name that is not new is replaced on trial, for a bounded amount of work.
static void preferNewNames(Simulator &simulator, trace::Trace &trace,
                           Path &path) {
  constexpr uint64_t mostWork = 100'000;
  const Universe &universe = simulator.system().universe;
  uint64_t work = 0;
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
        StuckReplay search(simulator, trial,
                           {isConstant ? i : i + 1, name, newName});
        adoptIfStuck(search, (mostWork - work) / 2, trace, path);
        simulator.reserveNames(trace[i]);
        work += search.workDone() + trace.size();
      }
      seen.insert(trace[i].objects[j].name);
    }
  }
  if (work == 0)
    return;
  trace::Trace ordered = trace;
  renumber(ordered, universe);
  // Going broad gives the shorter story.
  for (auto order : {Search::Order::Broad, Search::Order::MostlyDeep})
    if (StuckReplay search(simulator, ordered, {}, order);
        adoptIfStuck(search, mostWork, trace, path))
      return;
}

Expected<std::optional<Deadlock>>
sem::findDeadlock(ModelRef model, const DeadlockQuery &query) {
  std::unique_ptr<Simulator> simulator;
  if (Error error =
          Simulator::create(model, query.limits, Simulator::Use::Decide,
                            nullptr, query.hidden)
              .moveInto(simulator))
    return error;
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

#include "Semantics/Deadlock/Deadlock.h"

#include "Semantics/Simulation/Search.h"
#include "Support/Bounds.h"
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
              Renaming renaming = {})
      : Search(simulator, simulator.start()), wanted(actions),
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

/// Gives the situation at the end of `path`, and appends its visible actions.
static Expected<Situation>
spellPath(Simulator &simulator, ArrayRef<uint32_t> path, trace::Trace &trace) {
  uint64_t mostWork = SilentRun::mostWork(simulator.limits());
  Situation situation = simulator.start();
  simulator.settle(situation, mostWork);
  StepList steps;
  for (uint32_t position : path) {
    if (Error error = simulator.system().findSteps(situation.state, steps))
      return error;
    trace::Event action = simulator.instantiate(situation, steps[position]);
    std::optional<Situation> target =
        simulator.follow(situation, steps[position], action);
    assert(target && "a step can be its own instance");
    situation = std::move(*target);
    simulator.settle(situation, mostWork);
    if (action.isSilent())
      continue;
    simulator.reserveNames(action);
    trace.push_back(std::move(action));
  }
  return situation;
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

/// Adopts the trace of `search`, and its end, if that gets stuck.
static void adoptIfStuck(StuckReplay &search, uint64_t mostWork,
                         trace::Trace &trace, Situation &end) {
  if (!search.reaches(trace.size() + 1, mostWork))
    return;
  trace.clear();
  for (const Leg &leg : search.path()) {
    if (!leg.action.isSilent())
      trace.push_back(leg.action);
    end = leg.target;
  }
}

/// A trace should not suggest that a name matters where any would do. So each
/// name that is not new is replaced on trial, for a bounded amount of work.
static void preferNewNames(Simulator &simulator, trace::Trace &trace,
                           Situation &end) {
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
        adoptIfStuck(search, (mostWork - work) / 2, trace, end);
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
  StuckReplay search(simulator, ordered);
  adoptIfStuck(search, mostWork, trace, end);
}

static void rebuildStuckTerm(ModelRef process, Deadlock &deadlock,
                             const Limits &limits, uint64_t workSoFar) {
  const trace::Trace &trace = deadlock.trace;
  // The first search counts bytes and this one larger units, so the sum is many
  // times what the first has needed.
  uint64_t mostWork = workSoFar + bounds::runWork.under(limits);
  auto simulator = Simulator::create(process, limits, Simulator::Use::Locate);
  if (llvm::errorToBool(simulator.takeError()))
    return;
  StuckReplay search(**simulator, trace);
  if (!search.reaches(trace.size() + 1, mostWork))
    return;
  Path path = search.path();
  deadlock.state = (*simulator)->portray(path.back().target);
  deadlock.needsSilentSteps = path.size() > trace.size() + 1;
}

Expected<std::optional<Deadlock>> sem::findDeadlock(ModelRef model,
                                                    const Limits &limits) {
  std::unique_ptr<Simulator> simulator;
  if (Error error = Simulator::create(model, limits, Simulator::Use::Decide)
                        .moveInto(simulator))
    return error;
  std::optional<StuckPath> path;
  if (Error error = searchForDeadlock(*simulator).moveInto(path))
    return error;
  if (!path)
    return std::nullopt;
  Deadlock deadlock{{}, path->doubt, {}};
  Expected<Situation> end = spellPath(*simulator, path->steps, deadlock.trace);
  if (!end)
    return end.takeError();
  preferNewNames(*simulator, deadlock.trace, *end);
  if (model.machine())
    deadlock.state = simulator->portray(*end);
  else
    rebuildStuckTerm(model, deadlock, limits, path->work);
  return deadlock;
}

// Searches a system for a state without steps, by the number of visible actions
// that lead to it. So the first deadlock that it meets has a shortest trace.
//
// A layer (Agenda.h) can be huge or endless: a closed system has only one. So
// an eighth of the work goes to *dives*, which are random walks that store no
// state. A deadlock that a dive finds in the current layer ends the search. One
// in a later layer is kept, in case a limit comes before that layer does.
//
// The search skips the states that can always move (Perpetuity.cpp).

#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Explorer.h"
#include "Semantics/LtsSystem.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Semantics/Simulation/Simulator.h"
#include "Support/Wording.h"

#include <random>

using namespace rtmpi;
using namespace rtmpi::sem;

/// The layers get this many times the work of the dives, and a head start.
static constexpr uint64_t layerShare = 7, usualHeadStart = 1 << 16,
                          headStartForStory = 1 << 24;
/// All the silent runs of a machine may take this many times the work of one.
/// Short runs are free, since the limit on states bounds them.
static constexpr uint64_t fullRuns = 3, longestFreeRun = 64, stepsPerCell = 100;
/// Once a run has not ended, the others get only this share of the work of one.
static constexpr uint64_t shareAfterGap = 256;
/// After so many states in a row that are not perpetual, only a sample is
/// tried.
static constexpr uint64_t mostMisses = 1 << 10, sampleStride = 256;

namespace {

/// The lowest layer in which some steps are not known. Without an abandoned
/// silent run as the reason, a file has cut them off.
using Gap = std::optional<std::pair<uint32_t, std::optional<SilentRun::End>>>;

/// A machine that runs through its lone silent steps at the start, and after
/// each step. A step whose run does not end leads back to its source.
class SettledMachine final : public System {
public:
  SettledMachine(Simulator &simulator, const Explorer &explorer,
                 std::optional<unsigned> depthLimit, Gap &gap)
      : System(simulator.system().universe, simulator.limits()),
        simulator(simulator), explorer(explorer), depthLimit(depthLimit),
        gap(gap) {
    isHidden = simulator.system().isHidden;
  }

  Expected<std::string> initialState() override {
    return settle(simulator.start().state, 0) ? settled.state : "";
  }
  /// The targets lack their names, which the search does not need.
  Error findSteps(StringRef state, StepList &steps) override {
    steps.clear();
    // The empty state stands for a first run that does not end.
    steps.isTruncated = state.empty();
    if (state.empty())
      return Error::success();
    if (Error error = simulator.system().findSteps(state, unsettled))
      return error;
    if (isHidden)
      unsettled.silence(isHidden);
    steps.sourceSize = unsettled.sourceSize;
    steps.skippedWork = unsettled.skippedWork;
    for (size_t i = 0; i < unsettled.size(); ++i) {
      if (runWork / fullRuns > SilentRun::mostWork(limits))
        return llvm::make_error<LimitError>("the runs of silent steps take too "
                                            "much work (a higher --max-states "
                                            "allows more)");
      if (limits.isOutOfMemory(memoryUsed()))
        return memoryLimitReached(limits);
      Step step = unsettled[i];
      uint32_t depth = explorer.depth() + (step.action.isSilent() ? 0 : 1);
      bool ends = depth <= depthLimit.value_or(depth) &&
                  settle(step.target.state, depth);
      step.target = {ends ? StringRef(settled.state) : state, {}};
      steps.add(step);
    }
    return Error::success();
  }

  size_t memoryUsed() const override { return simulator.system().memoryUsed(); }

private:
  /// Returns false if the silent steps do not end, which leaves no state.
  bool settle(StringRef state, uint32_t depth) {
    settled = {state.str(), {}};
    SilentRun run = simulator.settle(
        settled, SilentRun::mostWork(limits) / (gap ? shareAfterGap : 1),
        /*provesRunaways=*/true);
    if (run.steps > longestFreeRun)
      runWork += run.steps + stepsPerCell * run.cellCount;
    if (run.isUnfinished() && (!gap || depth < gap->first))
      gap = {depth, run.end};
    return run.end == SilentRun::End::Stopped;
  }

  Simulator &simulator;
  const Explorer &explorer;
  const std::optional<unsigned> depthLimit;
  Gap &gap;
  StepList unsettled;
  Situation settled;
  uint64_t runWork = 0;
};

struct DeadlockSearch {
  Expected<std::optional<StuckPath>> run() {
    if (simulator && !machine)
      isPerpetual = testPerpetuity(*simulator->system().narratedCode());
    Expected<SearchEnd> end = explorer.resume([&](const Expansion &expansion) {
      visit(expansion);
      return 0;
    });
    Error error =
        end && *end == SearchEnd::OutOfWork
            ? llvm::make_error<LimitError>("the states keep growing (a higher "
                                           "--max-states searches further)")
            : end.takeError();
    uint32_t depth = explorer.depth();
    // The layers below this one are known to have no deadlock.
    uint32_t cleared = gap ? std::min(depth, gap->first) : depth;
    if (!error && gap)
      error = gap->second ? SilentRun::explain(*gap->second, limits)
                          : llvm::make_error<LimitError>(
                                "the state space has states that "
                                "were cut off ('truncated')");
    if (best) {
      std::string limit = llvm::toString(std::move(error));
      if (best->visibleCount > cleared)
        best->doubt = limit;
      return std::move(best);
    }
    if (!error && goesDeeper)
      return llvm::make_error<DepthCovered>();
    if (!error)
      return std::nullopt;
    if (const std::optional<GrowthFinding> &growth = explorer.foundGrowth())
      error =
          withLimitNote(std::move(error), "the process has " + growth->message);
    return withLimitNote(std::move(error),
                         cleared == 0
                             ? "no deadlock was found until then"
                             : "no deadlock is reached with fewer than " +
                                   counted(cleared, "visible action"));
  }

  bool skips(StringRef state) {
    if (!isPerpetual || (++misses > mostMisses && misses % sampleStride != 0))
      return false;
    bool holds =
        isPerpetual(static_cast<ProcessSystem &>(system).unpack(state));
    misses = holds ? 0 : misses;
    return holds;
  }

  void visit(const Expansion &expansion) {
    if (explorer.depth() == query.depth)
      goesDeeper |= llvm::is_contained(expansion.targets, lts::StateId());
    uint64_t headStart = query.wantsStory ? headStartForStory : usualHeadStart;
    uint64_t work = explorer.workDone();
    if (explorer.foundGrowth() && !std::exchange(hasGrown, true))
      explorer.limitWork(work + bounds::workAfterGrowth.under(limits));
    auto isShortest = [&] {
      return best && best->visibleCount <= explorer.depth();
    };
    if (!simulator && expansion.steps.isTruncated && !gap)
      gap = {explorer.depth(), std::nullopt};
    if (expansion.steps.empty() && !expansion.steps.isTruncated)
      best = pathTo(expansion.source);
    else if (simulator && !isShortest() &&
             work > headStart + layerShare * diveWork)
      dive(expansion.source);
    if (isShortest())
      explorer.stop();
  }

  /// Dives take turns: at lengths from 16 to 2048, at staying in the layer, and
  /// at starting anew once the states grow, which may keep them from sticking.
  void dive(lts::StateId source) {
    constexpr uint64_t longestSilentRun = 1 << 12;
    size_t length = size_t{16} << (diveCount / 2 % 8);
    uint32_t deepest =
        best ? best->visibleCount - 1 : query.depth.value_or(UINT32_MAX);
    if (diveCount++ % 2 == 0)
      deepest = explorer.depth();
    uint32_t visibleCount = explorer.depth();
    if (hasGrown && diveCount % 3 == 0)
      std::tie(source, visibleCount) = std::pair(lts::StateId(0), 0);
    Situation place{explorer.state(source).str(), {}};
    std::vector<uint32_t> taken, allowed;
    StepList steps;
    while (taken.size() < length && diveWork < explorer.workDone()) {
      if (llvm::errorToBool(system.findSteps(place.state, steps))) {
        diveWork += limits.maxMemoryBytes();
        return;
      }
      diveWork += steps.work();
      if (system.isHidden)
        steps.silence(system.isHidden);
      if (steps.empty()) {
        best = pathTo(source);
        best->visibleCount = visibleCount;
        llvm::append_range(best->steps, taken);
        return;
      }
      allowed.clear();
      for (uint32_t i = 0; i < steps.size(); ++i)
        if (visibleCount < deepest || steps[i].action.isSilent())
          allowed.push_back(i);
      if (allowed.empty())
        return;
      Step step = steps[taken.emplace_back(allowed[random() % allowed.size()])];
      visibleCount += step.action.isSilent() ? 0 : 1;
      place = {step.target.state.str(), {}};
      SilentRun run = simulator->settle(place, longestSilentRun);
      diveWork += run.steps;
      if (run.end != SilentRun::End::Stopped)
        return;
    }
  }

  /// `state` must be in the current layer.
  StuckPath pathTo(lts::StateId state) const {
    StuckPath path{{}, explorer.depth()};
    for (PathStep step : explorer.pathTo(state))
      path.steps.push_back(step.position);
    return path;
  }

  /// A state space has none, and needs no dives.
  Simulator *simulator;
  System &system;
  const DeadlockQuery &query;
  const Limits &limits = query.limits;
  Gap gap = {};
  std::unique_ptr<System> machine{
      simulator && simulator->isMachine()
          ? new SettledMachine(*simulator, explorer, query.depth, gap)
          : nullptr};
  Explorer explorer{
      machine ? *machine : system,
      {.depthLimit = query.depth,
       .keepsPaths = true,
       .stopsAtGrowth = false,
       .givesAdvice = false,
       .skips = [this](StringRef state) { return skips(state); }}};
  std::optional<StuckPath> best = {};
  bool hasGrown = false, goesDeeper = false;
  std::function<bool(StringRef)> isPerpetual = {};
  std::mt19937_64 random{0};
  uint64_t misses = 0, diveWork = 0, diveCount = 0;
};

} // namespace

Expected<std::optional<StuckPath>>
sem::searchForDeadlock(Simulator &simulator, const DeadlockQuery &query) {
  // The simulator's own states must stay as they are.
  System &system = simulator.system();
  auto own = system.fork(system.limits.maxMemoryBytes() / 4);
  if (own) {
    own->packStatesIfThatPays();
    own->isHidden = system.isHidden;
  }
  auto path = DeadlockSearch{&simulator, own ? *own : system, query}.run();
  if (path && *path)
    (*path)->searched = std::move(own);
  return path;
}

Expected<std::optional<Deadlock>>
sem::findDeadlock(lts::Lts &space, const DeadlockQuery &query) {
  llvm::sort(space.transitions);
  LtsSystem system(space, query.limits);
  Expected<std::optional<StuckPath>> path =
      DeadlockSearch{nullptr, system, query}.run();
  if (!path)
    return path.takeError();
  if (!*path)
    return std::nullopt;
  Deadlock found{{}, (*path)->doubt, {}};
  std::string state = llvm::cantFail(system.initialState());
  StepList steps;
  for (uint32_t position : (*path)->steps) {
    llvm::cantFail(system.findSteps(state, steps));
    trace::Event action;
    if (!steps[position].action.isSilent())
      action = found.trace.emplace_back(trace::Event{
          ActionKind::Input,
          space.labels[lts::LabelId(steps[position].origin)].str()});
    found.story.lines.push_back({action});
    state = steps[position].target.state;
  }
  found.state =
      StuckTerm{{std::to_string(LtsSystem::numberOf(state).index())}, {}};
  return found;
}

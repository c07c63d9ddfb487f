#include "Semantics/Deadlock/DeadlockSearch.h"

#include "Semantics/GrowthCheck.h"
#include "Semantics/Lookahead.h"
#include "Support/Counted.h"
#include "Support/Progress.h"

#include <deque>
#include <numeric>
#include <random>

using namespace rtmpi;
using namespace rtmpi::sem;

/// Once the states are known to grow, the search may do this much more work for
/// each state that the limit allows. By default that takes a few seconds.
static constexpr uint64_t workAfterGrowth = 100;
/// The layers get this many times the work of the dives, and a head start.
static constexpr uint64_t layerShare = 7, headStart = 1 << 16;
/// All the silent runs of a machine may take this many times the work of one.
/// Short runs are free, since the limit on states bounds them.
static constexpr uint64_t fullRuns = 3, longestFreeRun = 64, stepsPerCell = 100;
/// Once a run has not ended, the others get only this share of the work of one.
static constexpr uint64_t shareAfterGap = 256;

namespace {

class DeadlockSearch {
public:
  explicit DeadlockSearch(Simulator &simulator)
      : simulator(simulator), system(simulator.system()), limits(system.limits),
        growthCheck(system, states, /*hasDepthLimit=*/false) {}

  Expected<std::optional<StuckPath>> run();

private:
  struct Arrival {
    uint32_t parent, position;
  };

  Error searchLayers();
  Error expand(uint32_t source, const StepList &steps);
  void add(const StateKey &state, Arrival arrival);
  void startNextLayer();
  bool settle(StringRef &state, uint32_t itsDepth);
  void dive(uint32_t source);
  StuckPath pathTo(uint32_t state) const;
  void watchGrowth(uint32_t source, const StepList &steps);
  Error checkLimits() const;

  Simulator &simulator;
  System &system;
  const Limits &limits;
  /// The states are in the order of their layers. The targets of visible steps
  /// wait apart, since a silent step may yet reach them in the current layer.
  StateStore states, nextLayer;
  std::deque<Arrival> arrivals, nextArrivals;
  std::vector<uint32_t> order;
  uint32_t depth = 0;
  std::optional<StuckPath> best;

  GrowthCheck growthCheck;
  uint64_t work = 0, mostWork = UINT64_MAX;

  Situation settled;
  uint64_t runWork = 0;
  /// The lowest layer in which a silent run was abandoned, and the reason.
  std::optional<std::pair<uint32_t, SilentRun::End>> gap;

  std::mt19937_64 random{0};
  uint64_t diveWork = 0, diveCount = 0;
};

} // namespace

static uint64_t workOf(const StepList &steps) {
  return steps.memoryUsed() + steps.skippedWork;
}

/// Runs a machine through its lone silent steps. Returns false if they do not
/// end, which leaves no state to store.
bool DeadlockSearch::settle(StringRef &state, uint32_t itsDepth) {
  if (!simulator.isMachine())
    return true;
  settled = {state.str(), {}};
  SilentRun run = simulator.settle(settled, SilentRun::mostWork(limits) /
                                                (gap ? shareAfterGap : 1));
  state = settled.state;
  if (run.steps > longestFreeRun)
    runWork += run.steps + stepsPerCell * run.cellCount;
  if (run.isUnfinished() && (!gap || itsDepth < gap->first))
    gap = {itsDepth, run.end};
  return run.end == SilentRun::End::Stopped;
}

void DeadlockSearch::add(const StateKey &state, Arrival arrival) {
  if (!states.intern(state, state.hash(), state.size()).second)
    return;
  arrivals.push_back(arrival);
  // Without a pool or a depth limit, every action can be repeated.
  growthCheck.addState(arrival.parent, {}, state.size());
}

void DeadlockSearch::startNextLayer() {
  ++depth;
  for (uint32_t id = 0; id < nextLayer.size(); ++id)
    add(StateKey(nextLayer[id]), nextArrivals[id]);
  nextLayer = StateStore();
  nextArrivals.clear();
}

/// The last instance of an input receives new names. It is taken first, so that
/// a trace does not suggest that a constant matters where none does.
static void orderSteps(const StepList &steps, std::vector<uint32_t> &order) {
  order.resize(steps.size());
  std::iota(order.begin(), order.end(), 0);
  for (auto first = order.begin(); first != order.end();) {
    auto last = std::find_if(first, order.end(), [&](uint32_t position) {
      return steps[position].origin != steps[*first].origin;
    });
    if (steps[*first].action.kind == ActionKind::Input)
      std::reverse(first, last);
    first = last;
  }
}

Error DeadlockSearch::expand(uint32_t source, const StepList &steps) {
  orderSteps(steps, order);
  for (uint32_t i : order) {
    bool isSilent = steps[i].action.isSilent();
    StringRef target = steps[i].target.state;
    if (!settle(target, isSilent ? depth : depth + 1)) {
      if (Error error = checkLimits())
        return error;
      continue;
    }
    StateKey key =
        simulator.isMachine() ? StateKey(target) : steps.targetKey(i);
    if (isSilent)
      add(key, {source, i});
    else if (nextLayer.intern(key, key.hash(), key.size()).second)
      nextArrivals.push_back({source, i});
  }
  work += workOf(steps);
  watchGrowth(source, steps);
  return Error::success();
}

void DeadlockSearch::watchGrowth(uint32_t source, const StepList &steps) {
  if (growthCheck.finding)
    return;
  growthCheck.look(source, steps);
  if (growthCheck.finding)
    mostWork = work + workAfterGrowth * limits.maxStates;
}

Error DeadlockSearch::checkLimits() const {
  constexpr uint64_t mostStates = 4'000'000'000;
  if (std::max(states.size(), nextLayer.size()) >
      std::min(limits.maxStates, mostStates))
    return stateLimitReached(limits);
  if (growthCheck.hasCreptTooFar())
    return llvm::make_error<LimitError>("the states keep growing" +
                                        adviseOnGrowth(limits));
  if (work > mostWork)
    return llvm::make_error<LimitError>(
        "the states keep growing (a higher --max-states searches further)");
  if (runWork / fullRuns > SilentRun::mostWork(limits))
    return llvm::make_error<LimitError>(
        "the runs of silent steps take too much work (a higher --max-states "
        "allows more)");
  if (limits.isOutOfMemory(states.memoryUsed() + nextLayer.memoryUsed() +
                           (states.size() + nextLayer.size()) *
                               sizeof(Arrival) +
                           growthCheck.memoryUsed() + system.memoryUsed()))
    return memoryLimitReached(limits);
  return Error::success();
}

/// `state` must be in the current layer.
StuckPath DeadlockSearch::pathTo(uint32_t state) const {
  StuckPath path{{}, depth};
  for (; state != 0; state = arrivals[state].parent)
    path.steps.push_back(arrivals[state].position);
  std::reverse(path.steps.begin(), path.steps.end());
  return path;
}

/// Dives take turns: at lengths from 16 to 2048, and at staying in the layer.
void DeadlockSearch::dive(uint32_t source) {
  constexpr uint64_t longestSilentRun = 1 << 12;
  size_t length = size_t{16} << (diveCount / 2 % 8);
  uint32_t deepest = best ? best->visibleCount - 1 : UINT32_MAX;
  if (diveCount++ % 2 == 0)
    deepest = depth;
  Situation place{states[source].str(), {}};
  uint32_t visibleCount = depth;
  std::vector<uint32_t> taken, allowed;
  StepList steps;
  while (taken.size() < length && diveWork < work) {
    if (llvm::errorToBool(system.findSteps(place.state, steps))) {
      diveWork += limits.maxMemoryBytes();
      return;
    }
    diveWork += workOf(steps);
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
    SilentRun run = simulator.settle(place, longestSilentRun);
    diveWork += run.steps;
    if (run.end != SilentRun::End::Stopped)
      return;
  }
}

Error DeadlockSearch::searchLayers() {
  StringRef initial = simulator.start().state;
  if (!settle(initial, 0))
    return Error::success();
  states.intern(initial);
  arrivals.emplace_back();
  Lookahead lookahead(system, states);
  StepList own;
  for (uint32_t source = 0;; ++source) {
    if (source == states.size())
      startNextLayer();
    if (source == states.size() || (best && best->visibleCount == depth))
      return Error::success();
    if (Error error = checkLimits())
      return error;
    const StepList *ready = lookahead.take(source);
    if (!ready)
      if (Error error = system.findSteps(states[source], own))
        return error;
    const StepList &steps = ready ? *ready : own;
    if (limits.progress)
      limits.progress->addState(steps.size());
    if (steps.empty()) {
      best = pathTo(source);
      return Error::success();
    }
    if (Error error = expand(source, steps))
      return error;
    if (work > headStart + layerShare * diveWork)
      dive(source);
  }
}

Expected<std::optional<StuckPath>> DeadlockSearch::run() {
  Error error = searchLayers();
  if (limits.progress)
    limits.progress->endSearch();
  // The layers below this one are known to have no deadlock.
  uint32_t cleared = gap ? std::min(depth, gap->first) : depth;
  if (!error && gap)
    error = SilentRun::explain(gap->second, limits);
  if (best) {
    std::string limit = llvm::toString(std::move(error));
    if (best->visibleCount > cleared)
      best->doubt = limit;
    best->work = work + diveWork;
    return std::move(best);
  }
  if (!error)
    return std::nullopt;
  if (const std::optional<GrowthFinding> &growth = growthCheck.finding)
    error =
        withLimitNote(std::move(error), "the process has " + growth->message);
  if (cleared == 0)
    return withLimitNote(std::move(error), "no deadlock was found until then");
  return withLimitNote(std::move(error),
                       "no deadlock is reached with fewer than " +
                           counted(cleared, "visible action"));
}

Expected<std::optional<StuckPath>>
sem::searchForDeadlock(Simulator &simulator) {
  return DeadlockSearch(simulator).run();
}

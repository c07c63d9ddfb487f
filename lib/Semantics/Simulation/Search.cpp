#include "Semantics/Simulation/Search.h"

#include "Support/Bounds.h"
#include "Support/Progress.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr uint64_t bytesPerWork = 32;
/// The deep lane works alone at first, and then this many times as much as each
/// of the others.
static constexpr uint64_t headStart = 4096, deepShare = 6;
/// A silent run gives way to other nodes after this, and then each time that
/// its length has doubled.
static constexpr uint64_t firstSlice = 1 << 16;

bool sem::hasVisibleStep(const StepList &steps) {
  for (size_t i = 0; i < steps.size(); ++i)
    if (!steps[i].action.isSilent())
      return true;
  return false;
}

Search::Search(Simulator &simulator, const Situation &start, Order order)
    : simulator(simulator), order(order) {
  add({}, start);
}

void Search::add(const Node &node, const Situation &situation) {
  std::string key = situation.key();
  key.append(reinterpret_cast<const char *>(&node.progress),
             sizeof(node.progress));
  if (keys.intern(key).second) {
    byDepth.emplace(node.depth, nodes.size());
    nodes.push_back(node);
  } else if (node.action != none) {
    actions.pop_back();
  }
}

Situation Search::situationOf(uint32_t node) const {
  return Situation::decode(keys[node].drop_back(sizeof(Node::progress)));
}

Search::Node Search::successor(uint64_t stepCount) const {
  return {.parent = current,
          .progress = nodes[current].progress,
          .depth = nodes[current].depth + 1,
          .distance = currentDistance() + stepCount};
}

void Search::addSilent(const Situation &source, const Step &step) {
  tookSilentStep = true;
  add(successor(currentStepCount), Situation::after(step.target, source.names));
}

void Search::addProgress(trace::Event action, const Situation &target,
                         uint32_t amount) {
  Node node =
      successor(simulator.endsWord(action, target) ? 0 : currentStepCount);
  node.progress += amount;
  node.action = actions.size();
  actions.push_back(std::move(action));
  add(node, target);
}

Search::Lane Search::chooseLane() const {
  if (order == Order::Broad)
    return All;
  Lane broad = spent[Furthest] <= spent[All] ? Furthest : All;
  return spent[Deep] <= headStart + deepShare * spent[broad] ? Deep : broad;
}

/// A lane that has run dry takes from the next.
uint32_t Search::take(Lane lane) {
  while (true) {
    uint32_t node = none;
    if (lane == Deep && !stack.empty()) {
      node = stack.back();
      stack.pop_back();
    } else if (lane != All && !furthest.empty()) {
      node = furthest.front();
      furthest.pop_front();
    } else if (!byDepth.empty()) {
      node = byDepth.top().second;
      byDepth.pop();
    }
    if (node == none || !std::exchange(nodes[node].isVisited, true))
      return node;
  }
}

void Search::schedule(uint32_t firstNew, Lane lane) {
  uint32_t mostBefore = nodes[best].progress;
  for (uint32_t node = firstNew; node < nodes.size(); ++node) {
    if (nodes[node].progress > nodes[best].progress) {
      best = node;
      furthest.clear();
    }
    if (nodes[node].progress == nodes[best].progress)
      furthest.push_back(node);
  }
  for (uint32_t node = nodes.size(); node-- > firstNew;)
    if (lane == Deep || nodes[node].progress > mostBefore)
      stack.push_back(node);
}

/// Runs through lone silent steps. Returns false if the current node has none.
bool Search::runThrough(Situation &situation, uint64_t &work) {
  using End = SilentRun::End;
  uint64_t length = nodes[current].runLength;
  uint64_t allowed = SilentRun::mostWork(simulator.limits());
  uint64_t slice = std::min(std::max(length, firstSlice), allowed - length);
  SilentRun run = simulator.settle(situation, slice);
  uint64_t done = run.end == End::OutOfWork ? slice : run.steps;
  work += done / SilentRun::stepsPerState + run.cellCount / 4;
  if (run.end == End::OutOfTape ||
      (run.end == End::OutOfWork && length + slice == allowed)) {
    abandonedRun = run.end;
  } else if (run.steps != 0 && run.end != End::Cycle) {
    Node node = successor(run.countedSteps());
    node.runLength = run.isUnfinished() ? length + slice : 0;
    add(node, situation);
  }
  tookSilentStep |= run.steps != 0;
  return run.steps != 0;
}

Error Search::visit(Lane lane, uint64_t mostWork) {
  if (Error error = checkLimits(mostWork))
    return error;
  uint64_t &work = spent[lane];
  Situation situation = situationOf(current);
  uint32_t progress = nodes[current].progress;
  work += 1 + keys[current].size() / bytesPerWork;
  if (skipsAt(progress) && runThrough(situation, work))
    return Error::success();
  currentStepCount = simulator.countStepFrom(situation);
  if (Error error =
          simulator.findSteps(situation, steps, instancesAt(progress)))
    return error;
  work += steps.memoryUsed() / bytesPerWork;
  expand(situation, progress, steps);
  return Error::success();
}

Error Search::checkLimits(uint64_t mostWork) const {
  const Limits &limits = simulator.limits();
  if (nodes.size() > std::min<uint64_t>(limits.maxStates, none / 2))
    return stateLimitReached(limits);
  if (limits.isOutOfMemory(keys.memoryUsed() + nodes.size() * sizeof(Node) +
                           actions.size() * 2 * sizeof(trace::Event) +
                           simulator.system().memoryUsed()))
    return memoryLimitReached(limits);
  if (workDone() > mostWork)
    return llvm::make_error<LimitError>("more work than " +
                                        Twine(limits.maxStates) +
                                        " states allow for (--max-states)");
  return Error::success();
}

Expected<bool> Search::run(uint32_t goal, std::optional<uint64_t> mostWork) {
  uint64_t work = mostWork.value_or(bounds::runWork.under(simulator.limits()));
  ProgressCounter visits(simulator.limits().progress, "states searched");
  while (!isStopped) {
    visits.add();
    Lane lane = chooseLane();
    current = take(lane);
    if (current == none)
      break;
    if (nodes[current].progress == goal) {
      best = current;
      return true;
    }
    uint32_t firstNew = nodes.size();
    if (Error error = visit(lane, work)) {
      if (nodes[best].progress != goal)
        return error;
      // The goal was found, though its turn had not come.
      llvm::consumeError(std::move(error));
      return true;
    }
    schedule(firstNew, lane);
  }
  if (abandonedRun && !isStopped)
    return SilentRun::explain(*abandonedRun, simulator.limits());
  return false;
}

Path Search::path() const {
  Path legs;
  for (uint32_t id = best; id != 0; id = nodes[id].parent) {
    const Node &node = nodes[id];
    legs.push_back({node.action == none ? trace::Event() : actions[node.action],
                    situationOf(id),
                    node.distance - nodes[node.parent].distance,
                    node.action != none});
  }
  std::reverse(legs.begin(), legs.end());
  return legs;
}

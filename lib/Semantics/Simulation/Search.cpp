#include "Semantics/Simulation/Search.h"

#include "Support/Bounds.h"
#include "Support/Progress.h"

#include "llvm/ADT/Sequence.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr uint64_t bytesPerWork = 32;
/// The deep lane works alone at first, and then this many times as much as each
/// of the others.
static constexpr uint64_t headStart = 4096, deepShare = 6;
/// A silent run gives way to other nodes after this, and then each time that
/// its length has doubled.
static constexpr uint64_t firstSlice = 1 << 16;

void Replay::add(const Node &node, const Situation &situation) {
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

Replay::Node Replay::successor(uint64_t stepCount) const {
  return {.parent = current,
          .progress = nodes[current].progress,
          .depth = nodes[current].depth + 1,
          .distance = nodes[current].distance + stepCount};
}

void Replay::addSilent(const Situation &source, const Step &step) {
  tookSilentStep = true;
  add(successor(currentStepCount), Situation::after(step.target, source.names));
}

/// An action that was not asked for adds an `amount` of 0.
void Replay::addProgress(trace::Event action, const Situation &target,
                         uint32_t amount) {
  Node node =
      successor(simulator.endsWord(action, target) ? 0 : currentStepCount);
  node.progress += amount;
  node.action = actions.size();
  actions.push_back(std::move(action));
  add(node, target);
}

/// A lane that has run dry takes from the next.
uint32_t Replay::take(Lane lane) {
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

void Replay::schedule(uint32_t firstNew, Lane lane) {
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
bool Replay::runThrough(Situation &situation, uint64_t &work) {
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

Error Replay::visit(Lane lane, uint64_t mostWork) {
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

  uint64_t &work = spent[lane];
  Situation situation = situationOf(current);
  uint32_t progress = nodes[current].progress;
  work += 1 + keys[current].size() / bytesPerWork;
  const trace::Event *action = chooser ? nullptr : &wanted[progress];
  if (silentSteps == SilentSteps::Hidden && !(action && action->isSilent()) &&
      runThrough(situation, work))
    return Error::success();
  currentStepCount = simulator.countStepFrom(situation);
  if (Error error = simulator.findSteps(situation, steps,
                                        {action, chooser, isHidden != nullptr}))
    return error;
  work += steps.memoryUsed() / bytesPerWork;
  chooser ? expandAtRandom(situation) : expand(situation, progress);
  return Error::success();
}

Expected<bool> Replay::run(uint32_t goal, std::optional<uint64_t> mostWork) {
  uint64_t work = mostWork.value_or(bounds::runWork.under(simulator.limits()));
  ProgressCounter visits(simulator.limits().progress, "states searched");
  while (true) {
    visits.add();
    Lane lane = order == Order::MostlyDeep && spent[Furthest] <= spent[All]
                    ? Furthest
                    : All;
    if (order == Order::MostlyDeep &&
        spent[Deep] <= headStart + deepShare * spent[lane])
      lane = Deep;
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
  if (abandonedRun)
    return SilentRun::explain(*abandonedRun, simulator.limits());
  return false;
}

Path Replay::path() const {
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
                       const std::set<std::string> &later) {
  uint32_t progress = nodes[current].progress;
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
      addHidden(source, step, other, i + 1, later);
    }
  }
}

void Replay::expand(const Situation &source, uint32_t progress) {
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
                *later);
      continue;
    }
    trace::Event exact = simulator.fillIn(source, steps[i], action);
    if (adapt)
      adapt(progress, source, steps[i], exact);
    if (auto target = simulator.follow(source, steps[i], exact)) {
      addProgress(std::move(exact), *target);
      if (progress == performed) {
        ++performed;
        sources.clear();
        distances.clear();
      }
    }
  }
  auto positions = llvm::to_vector(llvm::seq<size_t>(0, steps.size()));
  auto isSilent = [&](size_t i) { return steps[i].action.isSilent(); };
  if (progress == performed &&
      (takesOnlyListedSteps() || !llvm::all_of(positions, isSilent))) {
    sources.push_back(source);
    distances.push_back(nodes[current].distance);
  }
  if (random)
    shuffleWith(*random, positions);
  // Whatever a later silent step would match, the first matches too.
  if (!takesOnlyListedSteps() && !action.isSilent())
    for (size_t i : llvm::make_filter_range(positions, isSilent))
      addSilent(source, steps[i]);
}

/// Tries the origins of the steps in random order, and within each origin its
/// instances.
void Replay::expandAtRandom(const Situation &source) {
  std::map<std::pair<uint32_t, Name>, uint64_t> rankOfOrigin;
  std::vector<std::tuple<uint64_t, uint64_t, size_t>> ranked;
  for (size_t i = 0; i < steps.size(); ++i) {
    Step step = steps[i];
    uint64_t rank =
        rankOfOrigin
            .try_emplace({step.origin, step.action.channel}, (*chooser)())
            .first->second;
    ranked.emplace_back(rank, (*chooser)(), i);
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

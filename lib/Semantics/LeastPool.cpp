#include "Semantics/LeastPool.h"

#include "Semantics/Orbits/OrbitGraph.h"

#include "llvm/ADT/BitVector.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A step numbers the new names of its label before those it chooses silently.
static uint32_t freeCountAfterLabel(const Action &action, uint32_t freeCount) {
  action.forEachName([&](Name name) {
    if (name.isFree())
      freeCount = std::max(freeCount, name.index() + 1);
  });
  return freeCount;
}

void PoolDemand::add(const Expansion &expansion) {
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    if (!expansion.targets[i].isValid())
      continue;
    Step step = expansion.steps[i];
    uint32_t visible =
        freeCountAfterLabel(step.action, expansion.steps.freeCount);
    uint32_t all = visible;
    for (Name name : step.target.names)
      all = std::max(all, name.index() + 1);
    bound = std::max(bound, all);
    choosesSilently |= all > visible;
    labelsNeedPool |= freeCountAfterLabel(step.action, 0) > 0;
    for (Object object : step.action.objects)
      extrudesHeldName |=
          object.isExtruded && object.name.index() < expansion.steps.freeCount;
  }
}

namespace {

/// Searches the pairs of an orbit and the set of its names that are pooled.
struct PoolTrial {
  Expected<bool> coversEveryEdge() {
    llvm::BitVector isCovered(graph.edgeCount());
    reach(graph.initial, {}, {});
    for (uint32_t next = 0; next < pairs.size(); ++next) {
      if (pairs.size() > limits.maxStates)
        return stateLimitReached(limits);
      Decoder decoder(pairs[next]);
      uint32_t orbit = decoder.number();
      llvm::BitVector isPooled;
      while (!decoder.atEnd())
        isPooled.push_back(decoder.number() != 0);
      size_t first = graph.orbits[orbit].firstEdge;
      for (const auto &edge : llvm::enumerate(graph.edgesOf(orbit)))
        if (follow(edge.value(), isPooled))
          isCovered.set(first + edge.index());
    }
    return isCovered.all();
  }

  /// Returns whether the pool allows `edge`.
  bool follow(const Edge &edge, llvm::BitVector isPooled) {
    const StoredAction &action = graph.actionOf(edge);
    uint32_t visible = freeCountAfterLabel(action.view(), isPooled.size());
    isPooled.resize(visible, true);
    if (isPooled.count() > poolSize ||
        llvm::any_of(action.names, [&](Object shown) {
          return shown.name.isFree() && !isPooled[shown.name.index()];
        }))
      return false;

    // Counts in binary through the sets of silently chosen names to be pooled.
    isPooled.resize(std::max<size_t>(visible, graph.nameCountOf(edge)), false);
    while (pairs.size() <= limits.maxStates) {
      if (isPooled.count() <= poolSize)
        reach(edge.target, graph.namesOf(edge), isPooled);
      uint32_t digit = visible;
      while (digit < isPooled.size() && isPooled[digit])
        isPooled.reset(digit++);
      if (digit == isPooled.size())
        break;
      isPooled.set(digit);
    }
    return true;
  }

  void reach(uint32_t orbit, ArrayRef<uint32_t> kept,
             const llvm::BitVector &isPooled) {
    encoder.start(1 + kept.size());
    encoder.write(orbit);
    for (uint32_t name : kept)
      encoder.write(isPooled[name] ? 1 : 0);
    pairs.intern(encoder.bytes());
  }

  const OrbitGraph &graph;
  unsigned poolSize;
  const Limits &limits;
  StateStore pairs = {};
  Encoder encoder = {};
};

} // namespace

Expected<unsigned> sem::findLeastPool(System &orbits,
                                      std::optional<unsigned> depth,
                                      const PoolDemand &demand) {
  if (!demand.choosesSilently)
    return demand.bound;
  OrbitGraph graph;
  Explorer explorer(orbits, {.depthLimit = depth});
  auto countBytes = [&](const Expansion &) { return graph.memoryUsed(); };
  if (Error error = graph.explore(explorer, countBytes).takeError())
    return error;
  for (unsigned size = 0; size < demand.bound; ++size) {
    Expected<bool> suffices =
        PoolTrial{graph, size, orbits.limits}.coversEveryEdge();
    if (!suffices)
      return suffices.takeError();
    if (*suffices)
      return size;
  }
  return demand.bound;
}

Expected<unsigned> sem::findLeastPool(ModelRef model, const Limits &limits,
                                      Attempt attempt,
                                      std::optional<unsigned> depth,
                                      PoolDemand *found) {
  Universe universe(model);
  std::unique_ptr<System> orbits;
  if (Error error =
          makeSystem(model, universe, limits, InertSteps::Keep, attempt.garbage)
              .moveInto(orbits))
    return error;
  orbits->packStatesIfThatPays();
  PoolDemand demand;
  if (Error error = Explorer(*orbits, {.depthLimit = depth, .attempt = attempt})
                        .run([&](const Expansion &expansion) {
                          demand.add(expansion);
                          return 0;
                        }))
    return askForPool(std::move(error));
  if (found)
    *found = demand;
  return findLeastPool(*orbits, depth, demand);
}

void sem::noteLeastPool(unsigned size, Diagnostics &diagnostics) {
  diagnostics.note(
      "using --names=" + Twine(size) +
      ", the least pool that shows each step up to renaming" +
      (size > 0 ? "; add 1 for each name that a formula binds" : ""));
}

void sem::warnOfChosenGarbage(Garbage chosen, Diagnostics &diagnostics) {
  diagnostics.warning(
      Twine("this export ") + (chosen == Garbage::Drop ? "drops" : "keeps") +
      " garbage, which can hold pool names, and another may "
      "not; with --garbage=drop, --to=aut and --to=mcrl2 agree");
}

Error sem::askForPool(Error error) {
  return withLimitNote(std::move(error), "no pool of names is known to be "
                                         "enough; give one with --names=N");
}

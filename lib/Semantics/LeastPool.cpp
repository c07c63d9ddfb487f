#include "Semantics/LeastPool.h"

#include "Semantics/Encoding.h"

#include "llvm/ADT/BitVector.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A step numbers the new names of its label before those it chooses silently.
static uint32_t freeCountAfterLabel(const Step &step, uint32_t freeCount) {
  step.action.forEachName([&](Name name) {
    if (name.isFree())
      freeCount = std::max(freeCount, name.index() + 1);
  });
  return freeCount;
}

static uint32_t freeCountAfterStep(const Step &step, uint32_t freeCount) {
  for (Name name : step.target.names)
    freeCount = std::max(freeCount, name.index() + 1);
  return freeCount;
}

void PoolDemand::add(const Expansion &expansion) {
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    if (!expansion.targets[i].isValid())
      continue;
    Step step = expansion.steps[i];
    uint32_t visible = freeCountAfterLabel(step, expansion.steps.freeCount);
    uint32_t all = freeCountAfterStep(step, visible);
    bound = std::max(bound, all);
    choosesSilently |= all > visible;
    labelsNeedPool |= freeCountAfterLabel(step, 0) > 0;
  }
}

namespace {

struct Edge {
  /// Free names that the source holds and the label shows.
  SmallVector<uint32_t, 2> shown;
  /// The step's names for those of the target.
  SmallVector<uint32_t, 4> kept;
  uint32_t countAfterLabel, countAfterStep;
  uint32_t target;
  size_t number;
};

struct OrbitGraph {
  size_t add(const Expansion &expansion);

  std::vector<std::vector<Edge>> edgesOf;
  size_t edgeCount = 0;
};

/// Searches the pairs of an orbit and the set of its names that are pooled.
class PoolTrial {
public:
  PoolTrial(const OrbitGraph &graph, unsigned poolSize, const Limits &limits)
      : graph(graph), poolSize(poolSize), limits(limits),
        isCovered(graph.edgeCount) {}

  Expected<bool> coversEveryEdge();

private:
  void follow(const Edge &edge, llvm::BitVector isPooled);
  void reach(uint32_t orbit, ArrayRef<uint32_t> kept,
             const llvm::BitVector &isPooled);

  const OrbitGraph &graph;
  unsigned poolSize;
  const Limits &limits;
  llvm::BitVector isCovered;
  StateStore pairs;
  Encoder encoder;
};

} // namespace

size_t OrbitGraph::add(const Expansion &expansion) {
  uint32_t source = expansion.source.index();
  uint32_t held = expansion.steps.freeCount;
  edgesOf.resize(std::max<size_t>(edgesOf.size(), source + 1));
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    if (!expansion.targets[i].isValid())
      continue;
    Step step = expansion.steps[i];
    Edge &edge = edgesOf[source].emplace_back();
    step.action.forEachName([&](Name name) {
      if (name.isFree() && name.index() < held)
        edge.shown.push_back(name.index());
    });
    for (Name name : step.target.names)
      edge.kept.push_back(name.index());
    edge.countAfterLabel = freeCountAfterLabel(step, held);
    edge.countAfterStep = freeCountAfterStep(step, edge.countAfterLabel);
    edge.target = expansion.targets[i].index();
    edge.number = edgeCount++;
  }
  return edgeCount * sizeof(Edge);
}

Expected<bool> PoolTrial::coversEveryEdge() {
  reach(0, {}, {});
  for (uint32_t next = 0; next < pairs.size(); ++next) {
    if (pairs.size() > limits.maxStates)
      return stateLimitReached(limits);
    Decoder decoder(pairs[next]);
    uint32_t orbit = decoder.number();
    llvm::BitVector isPooled;
    while (!decoder.atEnd())
      isPooled.push_back(decoder.number() != 0);
    for (const Edge &edge : graph.edgesOf[orbit])
      follow(edge, isPooled);
  }
  return isCovered.all();
}

void PoolTrial::follow(const Edge &edge, llvm::BitVector isPooled) {
  isPooled.resize(edge.countAfterLabel, true);
  if (isPooled.count() > poolSize ||
      !llvm::all_of(edge.shown, [&](uint32_t name) { return isPooled[name]; }))
    return;
  isCovered.set(edge.number);

  // Counts in binary through the sets of silently chosen names to be pooled.
  isPooled.resize(edge.countAfterStep, false);
  while (pairs.size() <= limits.maxStates) {
    if (isPooled.count() <= poolSize)
      reach(edge.target, edge.kept, isPooled);
    uint32_t digit = edge.countAfterLabel;
    while (digit < edge.countAfterStep && isPooled[digit])
      isPooled.reset(digit++);
    if (digit == edge.countAfterStep)
      return;
    isPooled.set(digit);
  }
}

void PoolTrial::reach(uint32_t orbit, ArrayRef<uint32_t> kept,
                      const llvm::BitVector &isPooled) {
  encoder.start(1 + kept.size());
  encoder.write(orbit);
  for (uint32_t name : kept)
    encoder.write(isPooled[name] ? 1 : 0);
  pairs.intern(encoder.bytes());
}

Expected<unsigned> sem::findLeastPool(System &orbits,
                                      std::optional<unsigned> depth,
                                      const PoolDemand &demand) {
  if (!demand.choosesSilently)
    return demand.bound;
  OrbitGraph graph;
  if (Error error = Explorer(orbits, {.depthLimit = depth})
                        .run([&](const Expansion &expansion) {
                          return graph.add(expansion);
                        }))
    return error;
  for (unsigned size = 0; size < demand.bound; ++size) {
    Expected<bool> suffices =
        PoolTrial(graph, size, orbits.limits).coversEveryEdge();
    if (!suffices)
      return suffices.takeError();
    if (*suffices)
      return size;
  }
  return demand.bound;
}

Expected<unsigned> sem::findLeastPool(ModelRef model, const Limits &limits,
                                      Garbage garbage) {
  Universe universe(model);
  std::unique_ptr<System> orbits;
  if (Error error =
          makeSystem(model, universe, limits, InertSteps::Keep, garbage)
              .moveInto(orbits))
    return error;
  PoolDemand demand;
  if (Error error = Explorer(*orbits).run([&](const Expansion &expansion) {
        demand.add(expansion);
        return 0;
      }))
    return askForPool(std::move(error));
  return findLeastPool(*orbits, std::nullopt, demand);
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

#include "Semantics/Orbits/GrowingGraph.h"

#include "llvm/ADT/Sequence.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A state is known to lack an action only once all its silent steps are known.
/// So the search starts by depth, which shows an early difference early.
GrowingGraph::GrowingGraph(System &system, Use use,
                           std::optional<unsigned> depth,
                           std::shared_ptr<ActionStore> actions)
    : graph(std::move(actions)),
      system(system), options{.depthLimit = depth,
                              .statesByDepth =
                                  (use == Use::Compare
                                       ? bounds::statesByDepth
                                       : bounds::checkedStatesByDepth)
                                      .under(system.limits),
                              .stopsAtGrowth = false,
                              .givesAdvice = use == Use::Compare},
      use(use), explorer(std::make_unique<Explorer>(system, options)) {
  graph.actions->filter = system.universe.filter;
}

void GrowingGraph::packStatesOnce() {
  if (!isPaused || std::exchange(hasTriedPacking, true))
    return;
  system.packStatesIfThatPays();
  if (llvm::cantFail(system.initialState()) == explorer->state(lts::StateId(0)))
    return;
  // The states now have other bytes, so the search must find them again.
  uint64_t workDone = explorer->workDone();
  explorer = std::make_unique<Explorer>(system, options);
  graph = OrbitGraph(graph.actions);
  explore(workDone - 1);
}

void GrowingGraph::explore(uint64_t mostWork) {
  if (!isPaused)
    return;
  explorer->limitWork(mostWork);
  // A comparison holds two graphs, and each of them twice.
  Expected<SearchEnd> end = graph.explore(*explorer, [&](const Expansion &) {
    return (use == Use::Compare ? 4 : 1) * graph.memoryUsed();
  });
  isPaused = end && *end == SearchEnd::OutOfWork;
  obstacle = llvm::toString(end.takeError());
  // What seemed to keep growing may have come to an end after all.
  growth =
      isPaused || !obstacle.empty() ? explorer->foundGrowth() : std::nullopt;
  if (!growth && explorer->hasCreptTooFar())
    growth = {"states that keep growing", false};
  auto fillsTape = [&](uint32_t id) { return system.canFillTape(state(id)); };
  if (!growth && !options.depthLimit && isPaused &&
      llvm::any_of(llvm::seq<uint32_t>(0, explorer->stateCount()), fillsTape))
    growth = {"infinitely many states: it can write on ever more cells"};
  if (!isPaused && use == Use::Compare)
    explorer.reset();
}

bool GrowingGraph::exploreStart(uint64_t mostWork) {
  constexpr uint64_t stride = 1 << 16;
  auto isOpen = [&] {
    return isPaused && explorer->depth() == 0 && !growth &&
           explorer->stateCount() <= options.statesByDepth &&
           explorer->workDone() < mostWork;
  };
  bool wasOpen = isOpen();
  while (isOpen())
    explore(explorer->workDone() + stride);
  return wasOpen;
}

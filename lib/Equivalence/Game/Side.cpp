#include "Equivalence/Game/Side.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

/// A side is known to lack an action only once all its silent steps are known.
/// So the search starts by depth, which shows an early difference early.
Side::Side(sem::System &system, std::optional<unsigned> depth,
           std::shared_ptr<sem::ActionStore> actions)
    : graph(std::move(actions)),
      system(system), options{.depthLimit = depth,
                              .statesByDepth =
                                  bounds::statesByDepth.under(system.limits),
                              .stopsAtGrowth = false},
      explorer(std::make_unique<sem::Explorer>(system, options)) {}

void Side::packStatesOnce() {
  if (!explorer || std::exchange(hasTriedPacking, true))
    return;
  system.packStatesIfThatPays();
  if (llvm::cantFail(system.initialState()) == explorer->state(lts::StateId(0)))
    return;
  // The states now have other bytes, so the search must find them again.
  uint64_t workDone = explorer->workDone();
  explorer = std::make_unique<sem::Explorer>(system, options);
  graph = sem::OrbitGraph(graph.actions);
  explore(workDone - 1);
}

bool Side::canFillTape() const {
  for (uint32_t state = 0; state < explorer->stateCount(); ++state)
    if (system.canFillTape(explorer->state(lts::StateId(state))))
      return true;
  return false;
}

void Side::explore(uint64_t mostWork) {
  if (!explorer)
    return;
  explorer->limitWork(mostWork);
  // A comparison holds two graphs, and each of them twice.
  Expected<sem::SearchEnd> end =
      graph.explore(*explorer, [&](const sem::Expansion &) {
        return 4 * graph.memoryUsed();
      });
  bool isPaused = end && *end == sem::SearchEnd::OutOfWork;
  obstacle = llvm::toString(end.takeError());
  // What seemed to keep growing may have come to an end after all.
  growth =
      isPaused || !obstacle.empty() ? explorer->foundGrowth() : std::nullopt;
  if (!growth && explorer->hasCreptTooFar())
    growth = {"states that keep growing", false};
  if (!growth && !options.depthLimit && isPaused && canFillTape())
    growth = {"infinitely many states: it can write on ever more cells"};
  if (!isPaused)
    explorer.reset();
}

bool Side::exploreStart(uint64_t mostWork) {
  constexpr uint64_t stride = 1 << 16;
  auto isOpen = [&] {
    return explorer && explorer->depth() == 0 && !growth &&
           explorer->stateCount() <= options.statesByDepth &&
           explorer->workDone() < mostWork;
  };
  bool wasOpen = isOpen();
  while (isOpen())
    explore(explorer->workDone() + stride);
  return wasOpen;
}

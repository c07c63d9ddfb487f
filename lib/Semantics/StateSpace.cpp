#include "Semantics/StateSpace.h"

#include "Semantics/LeastPool.h"
#include "Semantics/LtsBuilder.h"
#include "Semantics/Process/Packing/PackedSystem.h"
#include "Support/Counted.h"
#include "Support/MemoryWatch.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

/// One search, with all that is needed to describe its states afterwards.
struct Search {
  Search(ModelRef model, std::optional<unsigned> poolSize)
      : model(model), universe(model, poolSize), builder(universe) {}

  /// With `demand`, the system is built only as long as it needs no pool.
  Error run(const StateSpaceOptions &options, PoolDemand *demand = nullptr);

  ModelRef model;
  Universe universe;
  LtsBuilder builder;
  std::unique_ptr<System> system;
  std::optional<Explorer> explorer;
};

} // namespace

Error Search::run(const StateSpaceOptions &options, PoolDemand *demand) {
  if (Error error = makeSystem(model, universe, options.limits,
                               options.inertSteps, options.garbage)
                        .moveInto(system))
    return error;
  // The tables are not counted, so they get a small share of the limit.
  if (model.process() && isWorthPacking(*system))
    system = packStates(
        std::move(system),
        std::min<uint64_t>(options.limits.maxMemoryBytes() / 256, 4 << 20));
  if (options.isOnlyWritten && !options.depth)
    builder.packed.emplace();
  explorer.emplace(*system, options.depth)
      .letVisitorLag(LtsBuilder::mostBytesPerStep);
  return explorer->run([&](const Expansion &expansion) {
    if (demand)
      demand->add(expansion);
    if (!demand || !demand->labelsNeedPool)
      builder.add(expansion);
    return builder.memoryUsed();
  });
}

static StateSpace finish(const std::shared_ptr<Search> &search,
                         Diagnostics &diagnostics) {
  if (search->builder.poolMayFakeDeadlock)
    diagnostics.warning("the pool of names hides a bound output or every step "
                        "of a state, so deadlocks may be false; "
                        "--names=orbits hides nothing");
  if (size_t count = search->builder.truncatedCount)
    diagnostics.note("--depth cut off " + counted(count, "state") +
                     "; the state space is incomplete");
  return {search->builder.finish(search->explorer->stateCount()),
          [search](lts::StateId id) {
            return search->system->describe(
                search->explorer->state(id), [&](Name name) {
                  return defaultSpelling(search->universe, name);
                });
          },
          std::move(search->builder.packed)};
}

static Expected<StateSpace> buildWithPool(ModelRef model,
                                          std::optional<unsigned> poolSize,
                                          const StateSpaceOptions &options,
                                          Diagnostics &diagnostics) {
  auto search = std::make_shared<Search>(model, poolSize);
  if (Error error = search->run(options))
    return error;
  return finish(search, diagnostics);
}

static Expected<StateSpace> buildWithLeastPool(ModelRef model,
                                               const StateSpaceOptions &options,
                                               Diagnostics &diagnostics) {
  auto orbits = std::make_shared<Search>(model, std::nullopt);
  PoolDemand demand;
  unsigned poolSize = 0;
  Error error = orbits->run(options, &demand);
  if (!error && demand.labelsNeedPool && model.process() &&
      options.inertSteps == InertSteps::Skip) {
    // The states that were skipped may need more names.
    StateSpaceOptions keeping = options;
    keeping.inertSteps = InertSteps::Keep;
    orbits = std::make_shared<Search>(model, std::nullopt);
    PoolDemand skipping = demand;
    error = orbits->run(keeping, &demand);
    // Without garbage, the skipped states may be the only ones that never end.
    if (error && options.garbage == Garbage::Drop && !hasMemoryRunLow()) {
      llvm::consumeError(std::exchange(error, Error::success()));
      demand = skipping;
    }
  }
  if (!error && demand.labelsNeedPool)
    error = findLeastPool(*orbits->system, options.depth, demand)
                .moveInto(poolSize);
  if (error && demand.labelsNeedPool)
    return askForPool(std::move(error));
  if (error)
    return error;

  noteLeastPool(poolSize, diagnostics);
  if (!demand.labelsNeedPool)
    return finish(orbits, diagnostics);
  orbits.reset();
  return buildWithPool(model, poolSize, options, diagnostics);
}

static Expected<StateSpace> buildWithNames(ModelRef model,
                                           const StateSpaceOptions &options,
                                           Diagnostics &diagnostics) {
  switch (options.names) {
  case StateSpaceOptions::Names::LeastPool:
    return buildWithLeastPool(model, options, diagnostics);
  case StateSpaceOptions::Names::Pool:
    return buildWithPool(model, options.poolSize, options, diagnostics);
  case StateSpaceOptions::Names::Orbits:
    return buildWithPool(model, std::nullopt, options, diagnostics);
  }
  llvm_unreachable("unknown way to choose names");
}

Expected<StateSpace> sem::buildStateSpace(ModelRef model,
                                          const StateSpaceOptions &options,
                                          Diagnostics &diagnostics) {
  StateSpace space;
  if (Error error =
          searchWith(options.garbage, diagnostics, [&](Garbage garbage) {
            StateSpaceOptions decided = options;
            decided.garbage = garbage;
            return buildWithNames(model, decided, diagnostics).moveInto(space);
          }))
    return error;
  return space;
}

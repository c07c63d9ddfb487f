#include "Semantics/StateSpace.h"

#include "IR/Lts/Label.h"
#include "Semantics/LeastPool.h"
#include "Semantics/LtsBuilder.h"
#include "Semantics/Process/Packing/PackedSystem.h"
#include "Support/Counted.h"
#include "Support/MemoryWatch.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using Names = StateSpaceOptions::Names;

namespace {

/// One search, with all that is needed to describe its states afterwards.
struct Search {
  Search(ModelRef model, std::optional<unsigned> poolSize)
      : model(model), universe(model, poolSize), builder(universe) {}

  /// With `demand`, the system is built only as long as it needs no pool.
  Error run(const StateSpaceOptions &options, PoolDemand *demand = nullptr);
  /// Looks only at the first states, because this serves only a warning.
  bool meetsGarbageEarly() const;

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
  explorer.emplace(*system, SearchOptions{.depthLimit = options.depth});
  return explorer->run([&](const Expansion &expansion) {
    if (demand)
      demand->add(expansion);
    if (!demand || !demand->labelsNeedPool)
      builder.add(expansion);
    return builder.memoryUsed();
  });
}

bool Search::meetsGarbageEarly() const {
  size_t count = std::min<size_t>(explorer->stateCount(), 10'000);
  for (size_t id = 0; id < count; ++id)
    if (system->holdsGarbage(explorer->state(lts::StateId(id))))
      return true;
  return false;
}

static StateSpace finish(const std::shared_ptr<Search> &search,
                         Diagnostics &diagnostics) {
  if (search->builder.poolMayFakeDeadlock)
    diagnostics.warning("the pool of names hides a bound output or every step "
                        "of a state, so deadlocks may be false; "
                        "--names=orbits hides nothing");
  if (size_t count = search->builder.truncatedCount)
    diagnostics.note("--depth cut off " + counted(count, "state") +
                     "; the state space is incomplete, and other tools cannot "
                     "compare it, as they take 'truncated' for an action");
  return {search->builder.finish(search->explorer->stateCount()),
          [search](lts::StateId id) {
            return search->system->describe(
                search->explorer->state(id), [&](Name name) {
                  return defaultSpelling(search->universe, name);
                });
          },
          std::move(search->builder.packed)};
}

/// Gives the search of the orbits if that is the result already. Otherwise it
/// gives null, and leaves the least pool in `options`.
static Expected<std::shared_ptr<Search>>
chooseLeastPool(ModelRef model, StateSpaceOptions &options,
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
    return orbits;
  options.names = Names::Pool;
  options.poolSize = poolSize;
  return nullptr;
}

/// Leaves in `options` the pool that it has chosen, even if it then fails.
static Expected<std::shared_ptr<Search>>
searchWithNames(ModelRef model, StateSpaceOptions &options,
                Diagnostics &diagnostics) {
  if (options.names == Names::LeastPool)
    if (auto orbits = chooseLeastPool(model, options, diagnostics);
        !orbits || *orbits)
      return orbits;
  auto search = std::make_shared<Search>(
      model, options.names == Names::Pool ? std::optional(options.poolSize)
                                          : std::nullopt);
  if (Error error = search->run(options))
    return error;
  return search;
}

static bool extrudes(StringRef label) {
  return llvm::any_of(lts::Label::parse(label).objects,
                      std::mem_fn(&trace::Object::isExtruded));
}

Expected<StateSpace> sem::buildStateSpace(ModelRef model,
                                          const StateSpaceOptions &options,
                                          Diagnostics &diagnostics) {
  std::shared_ptr<Search> search;
  bool hasKeptWithPool = false;
  if (Error error =
          searchWith(options.garbage, diagnostics, [&](Garbage garbage) {
            StateSpaceOptions decided = options;
            decided.garbage = garbage;
            Error failure =
                searchWithNames(model, decided, diagnostics).moveInto(search);
            hasKeptWithPool |= garbage == Garbage::Keep && decided.poolSize > 0;
            return failure;
          }))
    return error;
  StateSpace space = finish(search, diagnostics);
  // A specification chooses by the orbits and not by the states of a pool, so
  // it may choose otherwise.
  if (options.garbage == Garbage::Auto && hasKeptWithPool) {
    bool drops = search->system->dropsGarbage();
    if (drops ? llvm::any_of(space.lts.labels, extrudes)
              : search->builder.poolMayFakeDeadlock &&
                    search->meetsGarbageEarly())
      warnOfChosenGarbage(drops ? Garbage::Drop : Garbage::Keep, diagnostics);
  }
  return space;
}

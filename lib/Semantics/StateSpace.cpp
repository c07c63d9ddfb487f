// Under one choice of garbage, a state space takes up to three searches:
//
// 1. Unless the names are given, a search of the orbits counts the names that a
//    pool needs. If no label needs one, that search has built the state space.
// 2. Where a process skips inert steps, a second count takes every step, since
//    the states that were skipped may need more names.
// 3. The last search builds the state space over the pool.
//
// Retry.h decides whether all that is done once more, without garbage.

#include "Semantics/StateSpace.h"

#include "IR/Lts/Label.h"
#include "Semantics/LeastPool.h"
#include "Semantics/LtsBuilder.h"
#include "Semantics/Retry.h"
#include "Support/Wording.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using Names = StateSpaceOptions::Names;

namespace {

/// One search, with all that is needed to describe its states afterwards.
struct Search {
  Search(ModelRef model, std::optional<unsigned> poolSize)
      : universe(model, poolSize), builder(universe) {}

  /// Looks only at the first states, because this serves only a warning.
  bool meetsGarbageEarly() const {
    size_t count = std::min<size_t>(explorer->stateCount(), 10'000);
    for (size_t id = 0; id < count; ++id)
      if (system->holdsGarbage(explorer->state(lts::StateId(id))))
        return true;
    return false;
  }

  Universe universe;
  LtsBuilder builder;
  std::unique_ptr<System> system;
  std::optional<Explorer> explorer;
};

/// The searches for one state space, under one choice of garbage.
struct Searches {
  /// Leaves in `options` the pool that it has chosen, even if it then fails.
  Error run(Diagnostics &diagnostics) {
    if (options.names == Names::LeastPool) {
      PoolDemand demand;
      if (Error error = chooseLeastPool(demand))
        return demand.labelsNeedPool ? askForPool(std::move(error))
                                     : std::move(error);
      noteLeastPool(options.poolSize, diagnostics);
      if (!demand.labelsNeedPool)
        return Error::success();
    }
    return search(options.inertSteps);
  }

  Error chooseLeastPool(PoolDemand &demand) {
    if (Error error = search(options.inertSteps, &demand);
        error || !demand.labelsNeedPool)
      return error;
    if (model.process() && options.inertSteps != InertSteps::Keep) {
      PoolDemand keeping = demand;
      Error error = search(InertSteps::Keep, &keeping);
      // Without garbage, the skipped states may be the only ones that never
      // end.
      if (error && (attempt.garbage != Garbage::Drop || hasMemoryRunLow()))
        return error;
      if (!llvm::errorToBool(std::move(error)))
        demand = keeping;
    }
    options.names = Names::Pool;
    return findLeastPool(*last->system, options.depth, demand)
        .moveInto(options.poolSize);
  }

  /// With `demand` it searches the orbits, and builds the state space only as
  /// long as that needs no pool.
  Error search(InertSteps inertSteps, PoolDemand *demand = nullptr) {
    last = std::make_shared<Search>(model, options.names == Names::Pool
                                               ? std::optional(options.poolSize)
                                               : std::nullopt);
    if (Error error = makeSystem(model, last->universe, options.limits,
                                 inertSteps, attempt.garbage)
                          .moveInto(last->system))
      return error;
    last->system->packStatesIfThatPays();
    LtsBuilder &builder = last->builder;
    if (options.isOnlyWritten && !options.depth)
      builder.packed.emplace();
    last->explorer.emplace(
        *last->system,
        SearchOptions{.depthLimit = options.depth, .attempt = attempt});
    // If this search for a pool fails, an earlier one chooses the pool.
    if (inertSteps != options.inertSteps && attempt.garbage == Garbage::Drop)
      last->explorer->freezeMemoryCount();
    return last->explorer->run([&](const Expansion &expansion) {
      if (demand)
        demand->add(expansion);
      if (!demand || !demand->labelsNeedPool)
        builder.add(expansion);
      if (builder.packed)
        last->explorer->setBytesInFile(builder.packed->bytesInFile());
      return builder.memoryUsed();
    });
  }

  ModelRef model;
  StateSpaceOptions options;
  Attempt attempt;
  std::shared_ptr<Search> last = nullptr;
};

} // namespace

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
          searchWith(options.garbage, diagnostics, [&](Attempt attempt) {
            search = nullptr;
            Searches searches{model, options, attempt};
            Error failure = searches.run(diagnostics);
            search = searches.last;
            hasKeptWithPool |= attempt.garbage != Garbage::Drop &&
                               searches.options.poolSize > 0;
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

// A comparison proceeds in rounds, because a side may be infinite:
//
// 1. Explore more of each side than the round before did.
// 2. Unless the equivalence is strong, make one node of each silent cycle.
// 3. Play the bisimulation game on what is known.
// 4. If the game shows a difference, find a witness and stop. If it shows none
//    and both sides are known in full, they are equivalent.
// 5. Otherwise note the depth that was reached, and go back to step 1 unless a
//    limit was hit or there is no more to explore.
//
// A difference in an infinite system is thus found early, and the rounds before
// the last add only a fraction to its cost.

#include "Equivalence/Compare.h"

#include "Equivalence/Game/Sources.h"
#include "Equivalence/Proof/Machine/MachineProof.h"
#include "Equivalence/Proof/UpTo/UpTo.h"
#include "Equivalence/Witness/Search.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

static constexpr uint64_t firstWork = 1 << 16, workFactor = 16;

/// Only a difference could end the search of a side that is proved infinite. So
/// these bound its exploration and the game, to a few seconds in all. Both grow
/// with a `--max-states` above the default.
static constexpr uint64_t explorationPerState = 8, playPerState = 2;

static uint64_t statesToAllow(const Limits &limits) {
  return std::max(limits.maxStates, Limits().maxStates);
}

using Graphs = std::array<const Graph *, 2>;

using Growth = std::optional<sem::GrowthFinding>;

/// A `--max-states` above `enoughStates` would let the search go on.
static Error giveUpOn(const sem::GrowthFinding &growth, uint64_t enoughStates) {
  return llvm::make_error<LimitError>("a side has " + growth.message +
                                      ", and the work allowed for such a " +
                                      "side is used up (a --max-states above " +
                                      Twine(enoughStates) + " allows more)");
}

static Error play(Graphs graphs, const Growth &growth, LabelTable &labels,
                  const Presenter &presenter, const CompareOptions &options,
                  Comparison &result) {
  std::array<Graph, 2> collapsed;
  for (unsigned side : {0, 1}) {
    if (options.equivalence == Equivalence::Strong)
      break;
    if (Error error =
            collapseSilentCycles(*graphs[side], labels, options.limits)
                .moveInto(collapsed[side]))
      return error;
    graphs[side] = &collapsed[side];
  }
  Rules rules(options.equivalence, *graphs[0], *graphs[1], labels);
  Solver solver(rules, labels, options.limits);
  uint64_t mostWork =
      growth ? playPerState * statesToAllow(options.limits) : UINT64_MAX;
  std::optional<bool> holds;
  if (Error error = solver.holds(rules.start(), mostWork).moveInto(holds))
    return error;
  if (!holds)
    return giveUpOn(*growth, statesToAllow(options.limits));

  if (!*holds) {
    result.verdict = Verdict::Different;
    result.witness = findTrace(rules, presenter, options.limits);
    if (!result.witness)
      llvm::consumeError(buildFormula(rules, solver, presenter, options.limits)
                             .moveInto(result.witness));
  } else if (graphs[0]->isComplete() && graphs[1]->isComplete()) {
    result.verdict = Verdict::Equivalent;
  } else {
    result.depthReached =
        std::min(graphs[0]->knownDepth(), graphs[1]->knownDepth());
  }
  return Error::success();
}

/// Updates `result`, which keeps the depth of earlier rounds if this one fails.
static void playRound(Graphs graphs, const Growth &growth, LabelTable &labels,
                      const Presenter &presenter, const CompareOptions &options,
                      Comparison &result) {
  result.stateCounts = {graphs[0]->nodes.size(), graphs[1]->nodes.size()};
  result.obstacle =
      llvm::toString(play(graphs, growth, labels, presenter, options, result));
}

static bool hasDoneEnough(uint64_t work, const Limits &limits) {
  return work >= explorationPerState * statesToAllow(limits);
}

/// The side that is known less deeply bounds the comparison. So it may go on
/// after the other has met a limit, and its own limit is the one to report.
static bool lagsBehind(const PartialGraph &side, const PartialGraph &other) {
  return (side.canGrow || !side.obstacle.empty()) &&
         side.graph.knownDepth() < other.graph.knownDepth();
}

/// Says whether more work would find more of a side, or why none may be done.
static Expected<bool> canGoOn(const std::array<PartialGraph, 2> &sides,
                              uint64_t work, const CompareOptions &options) {
  for (unsigned i : {0, 1}) {
    const PartialGraph &side = sides[i], &other = sides[1 - i];
    bool isStopped = !side.obstacle.empty();
    if (isStopped && (options.stopsAtGrowth || !lagsBehind(other, side)))
      return llvm::make_error<LimitError>(side.obstacle);
    if (!side.growth)
      continue;
    if (side.canGrow && options.stopsAtGrowth && side.growth->isProof)
      return llvm::make_error<LimitError>("a side has " + side.growth->message);
    bool isBoundByWork = other.obstacle.empty()
                             ? side.canGrow || isStopped
                             : side.canGrow && lagsBehind(side, other);
    if (isBoundByWork && hasDoneEnough(work, options.limits))
      return giveUpOn(*side.growth, work / explorationPerState);
  }
  return sides[0].canGrow || sides[1].canGrow;
}

Comparison equiv::deepen(NextRound playNextRound) {
  Comparison result;
  for (;;) {
    bool hasMore = false;
    Error error = playNextRound(result).moveInto(hasMore);
    bool isOpen =
        result.verdict == Verdict::Undecided && result.obstacle.empty();
    llvm::handleAllErrors(std::move(error), [&](const LimitError &limit) {
      if (isOpen)
        result.obstacle = limit.text;
    });
    if (!isOpen || !hasMore)
      return result;
  }
}

/// Tries the prover that is quick to see whether it applies.
static ProofAttempt proveBeforeSearch(ModelRef left, ModelRef right,
                                      const CompareOptions &options) {
  if (left.process() && right.process())
    return proveIdentical(*left.process(), *right.process());
  if (right.machine())
    std::swap(left, right);
  // A process takes more silent steps than its machine.
  if (!left.machine() || !right.process() ||
      options.equivalence == Equivalence::Strong)
    return {};
  return proveMachine(*left.machine(), *right.process(), options.limits);
}

/// Tries the prover that is worth its cost only if the sides are not small.
static ProofAttempt proveAfterFirstRound(ModelRef left, ModelRef right,
                                         const CompareOptions &options) {
  if (!left.process() || !right.process())
    return {};
  return proveUpToContext(*left.process(), *right.process(), options.limits);
}

static bool adopt(ProofAttempt attempt, Comparison &result) {
  if (attempt.outcome == ProofAttempt::Proved)
    result.verdict = Verdict::Equivalent;
  if (attempt.outcome != ProofAttempt::NotApplicable)
    result.proof = std::move(attempt);
  return result.verdict == Verdict::Equivalent;
}

static Expected<Comparison> search(ModelRef left, ModelRef right,
                                   const CompareOptions &options) {
  std::array<ModelRef, 2> models{left, right};
  sem::Universe universe(models);
  std::array<std::unique_ptr<sem::System>, 2> systems;
  for (unsigned side : {0, 1})
    if (Error error = sem::makeSystem(models[side], universe, options.limits,
                                      options.equivalence == Equivalence::Strong
                                          ? sem::InertSteps::Keep
                                          : sem::InertSteps::Skip,
                                      sem::Garbage::Drop)
                          .moveInto(systems[side]))
      return error;

  Presenter presenter(*systems[0], *systems[1]);
  LabelTable labels;
  std::array<PartialGraph, 2> sides;
  sides[0].canGrow = sides[1].canGrow = true;
  uint64_t work = 0;
  return deepen([&](Comparison &result) {
    work = std::max(firstWork, work * workFactor);
    if (sides[0].canGrow)
      sides[0] = exploreGraph(*systems[0], options.depth, work, labels);
    // The first side may show its growth only in this round.
    if (sides[1].canGrow &&
        !(sides[0].growth && hasDoneEnough(work / workFactor, options.limits)))
      sides[1] = exploreGraph(*systems[1], options.depth, work, labels);
    playRound({&sides[0].graph, &sides[1].graph},
              sides[0].growth ? sides[0].growth : sides[1].growth, labels,
              presenter, options, result);
    if (options.usesProvers && work == firstWork &&
        result.verdict == Verdict::Undecided)
      adopt(proveAfterFirstRound(left, right, options), result);
    return canGoOn(sides, work, options);
  });
}

Expected<Comparison> equiv::compare(ModelRef left, ModelRef right,
                                    const CompareOptions &options) {
  Comparison proved;
  if (options.usesProvers &&
      adopt(proveBeforeSearch(left, right, options), proved))
    return proved;
  Expected<Comparison> searched = search(left, right, options);
  if (searched)
    adopt(std::move(proved.proof), *searched);
  return searched;
}

Comparison equiv::compare(const lts::Lts &left, const lts::Lts &right,
                          const CompareOptions &options) {
  StringTable<lts::LabelId> texts;
  LabelTable labels;
  Graph first = toGraph(left, options.depth, texts, labels);
  Graph second = toGraph(right, options.depth, texts, labels);
  Comparison result;
  playRound({&first, &second}, std::nullopt, labels, Presenter(texts), options,
            result);
  return result;
}

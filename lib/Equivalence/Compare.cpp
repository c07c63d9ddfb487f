// A comparison proceeds in rounds, because a side may be infinite:
//
// 1. Go on with the search of each side, where the round before left off.
// 2. Unless the equivalence is strong, make one node of each silent cycle.
// 3. Play the bisimulation game on what is known. For a refinement, search the
//    traces instead, which may succeed before a side is known in full.
// 4. If the game shows a difference, find a witness and stop. If it shows none
//    and both sides are known in full, they are equivalent.
// 5. Otherwise note the depth that was reached, and go back to step 1 unless a
//    limit was hit or there is no more to explore.
//
// A difference in an infinite system is thus found early, and the rounds before
// the last add only a fraction to its cost.

#include "Equivalence/Compare.h"

#include "Equivalence/Game/Solver.h"
#include "Equivalence/Proof/Provers.h"
#include "Equivalence/Traces/TraceSearch.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Semantics/Hiding.h"
#include "Semantics/InputFilter.h"
#include "Semantics/LtsSystem.h"
#include "Semantics/Orbits/GrowingGraph.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

static constexpr uint64_t firstWork = 1 << 16, workFactor = 16;

using Side = sem::GrowingGraph;
using Sides = std::array<Side, 2>;

/// A `--max-states` above `enoughStates` would let the search go on.
static Error giveUpOn(const sem::GrowthFinding &growth, uint64_t enoughStates) {
  return llvm::make_error<LimitError>("a side has " + growth.message +
                                      ", and the work allowed for such a " +
                                      "side is used up (a --max-states above " +
                                      Twine(enoughStates) + " allows more)");
}

static void adopt(const ProofAttempt &attempt, Comparison &result) {
  if (attempt.outcome == ProofAttempt::Proved) {
    result.verdict = Verdict::Equivalent;
    result.proof = attempt.text;
  } else if (attempt.outcome == ProofAttempt::Failed) {
    result.proof = "no proof: " + attempt.text;
  }
}

/// A witness that may not be a shortest one is kept, but decides nothing yet.
static Error refine(const Rules &rules, bool canGrow,
                    const Presenter &presenter, const CompareOptions &options,
                    Comparison &result) {
  auto [witness, firstDoubt, obstacle] =
      searchTraces(rules, options.refinement, presenter, options.limits);
  if (witness) {
    size_t length = std::get<TraceWitness>(witness->evidence).path.size();
    if (!canGrow || firstDoubt.value_or(UINT32_MAX) >= length)
      result.verdict = Verdict::Different;
    result.witness = std::move(witness);
    return Error::success();
  }
  result.depthReached = firstDoubt;
  if (!firstDoubt) {
    adopt({ProofAttempt::Proved, "proved by following all traces"}, result);
  } else if (rules.graphs[0]->isComplete() && rules.graphs[1]->isComplete()) {
    auto [preorder, isMutual] = *options.refinement;
    if (!isSimulated(rules, 0, preorder, options.limits) ||
        (isMutual && !isSimulated(rules, 1, preorder, options.limits)))
      return llvm::make_error<LimitError>(
          (obstacle.empty() ? "a name that may never be used" : obstacle) +
          ", and no simulation was found");
    adopt({ProofAttempt::Proved, "proved by a simulation"}, result);
  } else if (!canGrow && !obstacle.empty()) {
    return llvm::make_error<LimitError>(obstacle);
  }
  return Error::success();
}

static Error play(const Sides &sides, const Presenter &presenter,
                  const CompareOptions &options, Comparison &result,
                  std::optional<unsigned> end = {}) {
  std::array graphs{&sides[0].graph, &sides[1].graph};
  std::array<OrbitGraph, 2> cut, collapsed;
  for (unsigned side : {0, 1}) {
    if (end) {
      if (Error error = cutAtDepth(*graphs[side], *end, options.limits)
                            .moveInto(cut[side]))
        return error;
      graphs[side] = &cut[side];
    }
    if (options.equivalence == Equivalence::Strong)
      continue;
    collapsed[side] = collapseSilentCycles(*graphs[side]);
    if (Error error = unfoldTurns(collapsed[side], options.limits))
      return error;
    graphs[side] = &collapsed[side];
  }
  Rules rules(options.equivalence, graphs);
  if (options.refinement)
    return refine(rules, sides[0].canGrow() || sides[1].canGrow(), presenter,
                  options, result);
  Solver solver(rules, options.limits);
  // Only a difference could end the game on a side that is proved infinite.
  const auto &growth = sides[0].growth ? sides[0].growth : sides[1].growth;
  uint64_t mostWork =
      growth ? bounds::infiniteSidePlay.under(options.limits) : UINT64_MAX;
  Game::Outcome outcome = solver.decide(mostWork);
  if (outcome == Game::OutOfMemory)
    return memoryLimitReached(options.limits);
  if (outcome == Game::OutOfWork)
    return giveUpOn(*growth,
                    std::max(options.limits.maxStates, Limits().maxStates));

  if (outcome == Game::Fails) {
    result.verdict = Verdict::Different;
    result.witness = searchTraces(rules, {}, presenter, options.limits).witness;
    if (!result.witness)
      result.witness = solver.explain(presenter);
  } else if (graphs[0]->isComplete() && graphs[1]->isComplete()) {
    adopt({ProofAttempt::Proved, "proved by comparing all states"}, result);
  } else {
    result.depthReached =
        std::min(graphs[0]->knownDepth(), graphs[1]->knownDepth());
  }
  return Error::success();
}

/// Updates `result`, which keeps the depth of earlier rounds if this one fails.
static void playRound(const Sides &sides, const Presenter &presenter,
                      const CompareOptions &options, Comparison &result) {
  result.stateCounts = {sides[0].graph.orbits.size(),
                        sides[1].graph.orbits.size()};
  result.obstacle = llvm::toString(play(sides, presenter, options, result));
  if (!options.endsAtDepth ||
      (result.verdict != Verdict::Different && !result.witness))
    return;
  // Cycles can show a difference beyond the depth. A deep cut is a large graph,
  // so shallow ones come first.
  for (uint64_t next = 1;; next *= 2) {
    unsigned end = std::min<uint64_t>(next, *options.depth);
    result = {.stateCounts = result.stateCounts};
    result.obstacle =
        llvm::toString(play(sides, presenter, options, result, end));
    if (end == options.depth || result.verdict == Verdict::Different ||
        !result.obstacle.empty())
      return;
  }
}

static bool hasDoneEnough(uint64_t work, const Limits &limits) {
  return work >= bounds::infiniteSideWork.under(limits);
}

/// The side that is known less deeply bounds the comparison. So it may go on
/// after the other has met a limit, and its own limit is the one to report.
static bool lagsBehind(const Side &side, const Side &other) {
  return (side.canGrow() || !side.obstacle.empty()) &&
         side.graph.knownDepth() < other.graph.knownDepth();
}

/// Says whether more work would find more of a side, or why none may be done.
static Expected<bool> canGoOn(const Sides &sides, uint64_t work,
                              const CompareOptions &options) {
  for (unsigned i : {0, 1}) {
    const Side &side = sides[i], &other = sides[1 - i];
    bool isStopped = !side.obstacle.empty();
    if (isStopped && (options.stopsAtGrowth || !lagsBehind(other, side)))
      return llvm::make_error<LimitError>(side.obstacle);
    if (!side.growth)
      continue;
    if (side.canGrow() && options.stopsAtGrowth && side.growth->isProof)
      return llvm::make_error<LimitError>("a side has " + side.growth->message);
    bool isBoundByWork = other.obstacle.empty()
                             ? side.canGrow() || isStopped
                             : side.canGrow() && lagsBehind(side, other);
    if (isBoundByWork && hasDoneEnough(work, options.limits))
      return giveUpOn(*side.growth, work / (bounds::infiniteSideWork.usual /
                                            Limits().maxStates));
  }
  return sides[0].canGrow() || sides[1].canGrow();
}

Comparison equiv::deepen(NextRound playNextRound) {
  Comparison result;
  for (;;) {
    bool hasMore = false;
    std::string limit = llvm::toString(playNextRound(result).moveInto(hasMore));
    bool isOpen =
        result.verdict == Verdict::Undecided && result.obstacle.empty();
    if (isOpen)
      result.obstacle = std::move(limit);
    if (isOpen && hasMore)
      continue;
    if (result.witness)
      result.verdict = Verdict::Different;
    return result;
  }
}

/// Tries the prover that is quick to see whether it applies.
static ProofAttempt proveBeforeSearch(ModelRef left, ModelRef right,
                                      const CompareOptions &options) {
  if (left.process() && right.process())
    return proveIdentical(*left.process(), *right.process());
  if (left.machine() && right.machine())
    return proveTables(*left.machine(), *right.machine());
  if (right.machine())
    std::swap(left, right);
  // A process takes more silent steps than its machine.
  if (options.equivalence == Equivalence::Strong)
    return {};
  return proveMachine(*left.machine(), *right.process(), options.limits);
}

static Expected<Comparison> search(ModelRef left, ModelRef right,
                                   const CompareOptions &options) {
  std::array<ModelRef, 2> models{left, right};
  sem::Universe universe(models);
  if (options.usesSymbolicNames)
    universe.filter = sem::InputFilter::of(models, universe, {options.hidden});
  std::array<std::unique_ptr<sem::System>, 2> systems;
  auto inertSteps = options.equivalence == Equivalence::Strong
                        ? sem::InertSteps::Keep
                        : sem::InertSteps::SkipFreely;
  for (unsigned side : {0, 1}) {
    if (Error error = sem::makeSystem(models[side], universe, options.limits,
                                      inertSteps, sem::Garbage::Drop)
                          .moveInto(systems[side]))
      return error;
    systems[side]->isHidden = sem::matchActions(options.hidden, universe);
  }
  Presenter presenter(*systems[0], *systems[1]);
  auto actions = std::make_shared<sem::ActionStore>();
  Sides sides{Side(*systems[0], Side::Use::Compare, options.depth, actions),
              Side(*systems[1], Side::Use::Compare, options.depth, actions)};
  uint64_t work = 0;
  return deepen([&](Comparison &result) -> Expected<bool> {
    work = std::max(firstWork, work * workFactor);
    if (work > firstWork) {
      // The silent steps from the start can be costly, and are enough to show a
      // difference in the first action. So they get an early look.
      bool hasNews = false;
      for (Side &side : sides) {
        side.packStatesOnce();
        hasNews |= side.exploreStart(work);
      }
      if (hasNews)
        playRound(sides, presenter, options, result);
      if (result.verdict != Verdict::Undecided)
        return false;
    }
    sides[0].explore(work);
    // The first side may show its growth only in this round.
    if (!sides[0].growth || !hasDoneEnough(work / workFactor, options.limits))
      sides[1].explore(work);
    playRound(sides, presenter, options, result);
    if (result.witness && hasDoneEnough(work, options.limits))
      return false;
    // This prover is worth its cost only if the sides are not small.
    if (options.usesProvers && work == firstWork && !result.witness &&
        result.verdict == Verdict::Undecided && left.process() &&
        right.process())
      adopt(proveUpToContext(*left.process(), *right.process(), options.limits),
            result);
    return canGoOn(sides, work, options);
  });
}

Expected<Comparison> equiv::compare(ModelRef left, ModelRef right,
                                    const CompareOptions &options) {
  Comparison early;
  if (options.usesProvers)
    adopt(proveBeforeSearch(left, right, options), early);
  if (early.verdict == Verdict::Equivalent)
    return early;
  Expected<Comparison> result = search(left, right, options);
  // With all names, a state may be reached sooner, and so within the depth.
  if (result && result->verdict == Verdict::Undecided &&
      result->obstacle.empty() && options.depth && !options.endsAtDepth &&
      options.usesSymbolicNames &&
      sem::InputFilter::of({left, right}, sem::Universe({left, right}),
                           {options.hidden})) {
    CompareOptions exact = options;
    exact.usesSymbolicNames = exact.usesProvers = false;
    Expected<Comparison> second = search(left, right, exact);
    if (!llvm::errorToBool(second.takeError()) &&
        second->verdict != Verdict::Undecided)
      return second;
  }
  if (!result || result->verdict == Verdict::Equivalent)
    return result;
  // A refinement may well hold where the sides are not equivalent.
  if (options.refinement)
    result->proof.clear();
  else if (!early.proof.empty())
    result->proof = early.proof;
  return result;
}

static uint32_t countConstants(StringRef label) {
  return llvm::count_if(
      lts::Label::parse(label).objects, [](const trace::Object &object) {
        return !isPoolName(object.name) && object.name != lts::Label::otherName;
      });
}

static Comparison compareAsGiven(const lts::Lts &left, const lts::Lts &right,
                                 const CompareOptions &options) {
  // The two sides show one action for each text, in any order of a
  // multi-action.
  StringTable<lts::LabelId> texts = left.labels.clone();
  for (StringRef text : right.labels)
    texts.intern(text);
  auto firstOrders = lts::findFirstOrders(texts);
  auto actions = std::make_shared<sem::ActionStore>();
  sem::LtsSystem first(left, options.limits), second(right, options.limits);
  for (auto [system, file] :
       {std::pair(&first, &left), std::pair(&second, &right)})
    for (lts::LabelId id : file->labels.ids()) {
      sem::Action &action = system->actions[id];
      if (action.isSilent())
        continue;
      action.kind = ActionKind::Input;
      action.channel =
          sem::Name::fixed(firstOrders[texts.find(file->labels[id])].index());
      uint32_t stored = actions->intern(action).index();
      actions->specificity[stored].first = countConstants(file->labels[id]);
    }

  Sides sides{Side(first, Side::Use::Compare, options.depth, actions),
              Side(second, Side::Use::Compare, options.depth, actions)};
  for (Side &side : sides)
    side.explore(UINT64_MAX);
  Comparison result;
  playRound(sides, Presenter(texts), options, result);
  for (const Side &side : sides)
    if (result.verdict == Verdict::Undecided && result.obstacle.empty())
      result.obstacle = side.obstacle;
  return result;
}

Comparison equiv::compare(const lts::Lts &left, const lts::Lts &right,
                          const CompareOptions &options) {
  if (!options.refinement || options.depth)
    return compareAsGiven(left, right, options);
  // Merging equivalent states first is far quicker than following each.
  Equivalence kept = options.refinement->preorder == Preorder::WeakTrace
                         ? Equivalence::Branching
                         : Equivalence::DivergencePreserving;
  std::array files{&left, &right};
  std::array<Quotient, 2> quotients;
  for (unsigned side : {0, 1})
    if (!llvm::errorToBool(reduce(*files[side], kept, options.limits)
                               .moveInto(quotients[side])))
      files[side] = &quotients[side].lts;
  return compareAsGiven(*files[0], *files[1], options);
}

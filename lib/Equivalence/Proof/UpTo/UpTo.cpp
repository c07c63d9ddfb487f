#include "Equivalence/Proof/UpTo/UpTo.h"

#include "Equivalence/Proof/UpTo/Relation.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::upto;

static constexpr size_t workPerTerm = 150;
/// This bounds the program, and the steps of one state.
static constexpr uint64_t mostMemoryMiB = 8;
/// How many components a pair may have beyond those of the first pair. The
/// bound grows by this factor for as long as it is in the way.
static constexpr size_t firstSlack = 4, slackFactor = 3;

static ProofAttempt provedIdentical() {
  return {ProofAttempt::Proved, "proved by finding the processes identical"};
}

static ProofAttempt provedBy(size_t pairCount) {
  if (pairCount == 0)
    return {ProofAttempt::Proved,
            "proved by finding the initial states equal under the laws"};
  return {ProofAttempt::Proved,
          "proved by a strong bisimulation up to context, of " +
              counted(pairCount, "pair")};
}

static ProofAttempt failed(const Budget &budget) {
  return {ProofAttempt::Failed,
          budget.isSpent() ? "the search for a strong bisimulation up to "
                             "context reached its bound on work"
                           : "a step has no answer in the search for a strong "
                             "bisimulation up to context"};
}

static ProofAttempt searchRelation(const Pair &root, Moulds &moulds,
                                   Transitions &transitions, Budget &budget) {
  for (size_t slack = firstSlack; !budget.isSpent(); slack *= slackFactor) {
    RelationSearch search(moulds, transitions, budget, root.size() + slack);
    if (std::optional<size_t> pairCount = search.prove(root))
      return provedBy(*pairCount);
    if (!search.hasMetLargePair)
      break;
  }
  return failed(budget);
}

static ProofAttempt proveMerged(const MergedModule &merged, Limits limits,
                                Budget &budget) {
  limits.maxMemoryMiB = std::min(limits.maxMemoryMiB, mostMemoryMiB);
  sem::Universe universe{ModelRef(merged.module)};
  flow::NameFlow flow(merged.module);
  Expected<sem::Program> program =
      sem::compileProgram(merged.module, universe, limits, &flow);
  if (!program) {
    llvm::consumeError(program.takeError());
    budget.exhaust();
    return failed(budget);
  }
  Moulds moulds(*program, budget);
  Transitions transitions(*program, universe, limits, moulds, budget);
  Pair root{{transitions.initialSide(merged.roots[0]),
             transitions.initialSide(merged.roots[1])}};
  if (root.isIdentical() && !budget.isSpent())
    return provedBy(0);
  return searchRelation(root, moulds, transitions, budget);
}

ProofAttempt equiv::proveIdentical(const pi::Module &left,
                                   const pi::Module &right) {
  return Merger(left, right).areIdentical() ? provedIdentical()
                                            : ProofAttempt();
}

ProofAttempt equiv::proveUpToContext(const pi::Module &left,
                                     const pi::Module &right,
                                     const Limits &limits, uint64_t work) {
  Merger merger(left, right);
  if (merger.areIdentical())
    return provedIdentical();
  Budget budget(work);
  if (!budget.spend(workPerTerm * (left.terms.size() + right.terms.size())))
    return failed(budget);
  return proveMerged(merger.merge(), limits, budget);
}

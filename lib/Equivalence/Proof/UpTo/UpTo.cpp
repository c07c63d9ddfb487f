// Proves two processes strongly bisimilar without listing their states, so that
// they may be infinite. A proof settles all four equivalences, and a failure
// settles nothing. docs/constructions/proofs-of-processes.md gives the
// argument.
//
// 1. Merge.h compiles both processes into one program.
// 2. Pairs.h holds a pair of states as two lists of components, and
//    Transitions.h gives their steps.
// 3. Splits.h derives a pair from smaller ones, where Cuts.h suggests.
// 4. Relation.h searches for a finite set of pairs that is closed under steps
//    and splits.

#include "Equivalence/Proof/Provers.h"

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

ProofAttempt equiv::proveIdentical(const pi::Module &left,
                                   const pi::Module &right) {
  if (!areIdentical(left, right))
    return {};
  return {ProofAttempt::Proved, "proved by finding the processes identical"};
}

ProofAttempt equiv::proveUpToContext(const pi::Module &left,
                                     const pi::Module &right, Limits limits,
                                     uint64_t work) {
  const std::string method = "a strong bisimulation up to context";
  ProofAttempt outOfWork{ProofAttempt::Failed,
                         "the search for " + method +
                             " reached its bound on work"};
  Budget budget(work);
  if (!budget.spend(workPerTerm * (left.terms.size() + right.terms.size())))
    return outOfWork;
  limits.maxMemoryMiB = std::min(limits.maxMemoryMiB, mostMemoryMiB);
  auto [module, roots] = mergeModules(left, right);
  sem::Universe universe{ModelRef(module)};
  flow::NameFlow flow(module);
  auto program = sem::compileProgram(module, universe, limits, &flow);
  if (llvm::errorToBool(program.takeError()))
    return outOfWork;

  Moulds moulds(*program, budget);
  Transitions transitions(*program, universe, limits, moulds, budget);
  Pair root{
      {transitions.initialSide(roots[0]), transitions.initialSide(roots[1])}};
  for (size_t slack = firstSlack; !budget.isSpent(); slack *= slackFactor) {
    RelationSearch search(moulds, transitions, budget, root.size() + slack);
    std::optional<size_t> count = root.isIdentical() ? 0 : search.prove(root);
    if (count == 0U)
      return {ProofAttempt::Proved,
              "proved by finding the initial states equal under the laws"};
    if (count)
      return {ProofAttempt::Proved,
              "proved by " + method + ", of " + counted(*count, "pair")};
    if (!search.hasMetLargePair && !budget.isSpent())
      return {ProofAttempt::Failed,
              "a step has no answer in the search for " + method};
  }
  return outOfWork;
}

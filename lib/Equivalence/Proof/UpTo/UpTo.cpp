// Proves two processes strongly bisimilar without listing their states, so that
// they may be infinite. A proof settles all four equivalences, and a failure
// settles nothing. docs/constructions/proofs-of-processes.md gives the
// argument.
//
// 1. Merge.cpp compiles both processes into one program.
// 2. Pairs.h holds a pair of states as two lists of components, and
//    Transitions.h gives their steps.
// 3. Splits.cpp derives a pair from smaller ones, where Cuts.cpp suggests.
// 4. This file searches for a finite set of pairs that is closed under steps
//    and splits.

#include "Equivalence/Proof/Provers.h"

#include "Equivalence/Proof/UpTo/Transitions.h"
#include "Support/Wording.h"

#include <deque>

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::upto;

static constexpr size_t workPerTerm = 150;
/// This bounds the program, and the steps of one state.
static constexpr uint64_t mostMemoryMiB = 8;
/// How many components a pair may have beyond those of the first pair. The
/// bound grows by this factor for as long as it is in the way.
static constexpr size_t firstSlack = 4, slackFactor = 3;

static constexpr unsigned mostAncestors = 24;

/// Roughly how many components and free names only one of the states has.
static size_t distanceBetween(const Side &left, const Side &right) {
  llvm::SmallDenseMap<uint64_t, int, 16> surplus;
  for (const Side *side : {&left, &right}) {
    int sign = side == &left ? 1 : -1;
    for (const Component &component : *side) {
      uint64_t hash = sem::mixColours(component.mould.index(), 1);
      for (Name name : component.names) {
        hash = sem::mixColours(hash, name.isFree() ? name.bits() : 0);
        surplus[name.isFree() ? name.bits() : 0] += sign;
      }
      // The map reserves the two highest keys.
      surplus[hash / 2] += sign;
    }
  }
  size_t distance = 0;
  for (const auto &entry : surplus)
    distance += std::abs(entry.second);
  return distance;
}

namespace {

/// Searches for a finite strong bisimulation up to the laws, restriction and
/// parallel composition (Sangiorgi, "On the bisimulation proof method", 1998).
///
/// A pair needs a *reason*: either it splits into smaller pairs (Splits.cpp),
/// or each step of a side has an answer, and the two targets are a pair again.
/// A pair tries its splits first, and is given up when no reason is left.
///
/// A *pass* follows the present reasons from the root, and starts again
/// whenever it gives up a pair. Nothing is ever recorded as proved, so no
/// conclusion can outlive an assumption. A pass that ends has met a set of
/// pairs whose reasons all lie within it, and that set is the proof.
struct RelationSearch {
  /// The number of pairs in the proof whose steps were matched, if it is found.
  std::optional<size_t> prove(const Pair &root) {
    NodeId id = intern(root, {});
    while (!isGivenUp(id) && !budget.isSpent())
      if (std::optional<size_t> count = runPass(id))
        return count;
    return std::nullopt;
  }

  using NodeId = Index<struct NodeTag>;
  /// The reasons, in the order in which they are tried.
  enum class Stage : uint8_t { New, Shared, Earlier, Alike, Steps, GivenUp };

  /// A step of `side` to `target`, which the other side must answer.
  struct Challenge {
    unsigned side;
    const Side *target;
    /// The answers that have not been tried, the likeliest last.
    std::vector<const Side *> answers;
    NodeId outcome = {};
  };

  struct Node {
    Pair pair;
    /// The pair whose reason first led here.
    NodeId parent;
    Stage stage = Stage::New;
    /// The cuts of this stage that have not been tried, the next one last.
    Cuts cuts = {};
    /// The outcome of the cut that is being tried.
    std::optional<SmallVector<NodeId, 2>> parts = {};
    std::vector<Challenge> challenges = {};
    size_t lastPass = 0;
  };

  Node &at(NodeId id) { return nodes[id.index()]; }
  bool isGivenUp(NodeId id) { return at(id).stage == Stage::GivenUp; }

  NodeId intern(const Pair &pair, NodeId parent) {
    NodeId id = ids.intern(moulds.keyOf(pair));
    if (id.index() < nodes.size())
      return id;
    budget.spend(100 + 10 * pair.size());
    nodes.push_back({moulds.pairOf(ids[id]), parent});
    if (moulds.offersOf(pair.sides[0]) != moulds.offersOf(pair.sides[1]))
      nodes.back().stage = Stage::GivenUp;
    return id;
  }

  std::optional<size_t> runPass(NodeId root) {
    std::vector<NodeId> queue;
    auto need = [&, pass = ++passCount](NodeId id) {
      if (std::exchange(at(id).lastPass, pass) != pass)
        queue.push_back(id);
    };
    need(root);
    size_t matchedCount = 0;
    for (size_t next = 0; next < queue.size();) {
      NodeId id = queue[next++];
      if (!budget.spend(3) || !findReason(id))
        return std::nullopt;
      const Node &node = at(id);
      matchedCount += node.parts ? 0 : 1;
      if (node.parts)
        llvm::for_each(*node.parts, need);
      for (const Challenge &challenge : node.challenges)
        need(challenge.outcome);
    }
    return matchedCount;
  }

  /// Finds a reason that needs no pair which is given up, or gives this one up.
  bool findReason(NodeId id) {
    Node &node = at(id);
    for (; node.stage < Stage::Steps && !budget.isSpent(); enterNextStage(node))
      if (findSplit(id))
        return true;
    // A spent budget may have cut the lists of steps short.
    if (node.stage == Stage::Steps && budget.spend(node.challenges.size()) &&
        llvm::all_of(node.challenges,
                     [&](Challenge &each) { return findAnswer(each, id); }))
      return true;
    node.stage = Stage::GivenUp;
    return false;
  }

  /// Keeps the present split, or moves on to the next, until one has no part
  /// that is given up.
  bool findSplit(NodeId id) {
    Node &node = at(id);
    auto isLost = [&](NodeId part) { return isGivenUp(part); };
    while (!node.parts || llvm::any_of(*node.parts, isLost)) {
      node.parts.reset();
      if (node.cuts.empty() || !budget.spend(50 + 20 * node.pair.size()))
        return false;
      if (std::optional<Split> split = applyCut(node.pair, node.cuts.back())) {
        node.parts.emplace();
        for (const Pair &part : *split)
          node.parts->push_back(intern(part, id));
      }
      node.cuts.pop_back();
    }
    return true;
  }

  bool findAnswer(Challenge &challenge, NodeId id) {
    while (!challenge.outcome.isValid() || isGivenUp(challenge.outcome)) {
      if (challenge.answers.empty() || budget.isSpent())
        return false;
      Pair pair;
      pair.sides[challenge.side] = *challenge.target;
      pair.sides[1 - challenge.side] = *challenge.answers.back();
      challenge.answers.pop_back();
      challenge.outcome = intern(pair, id);
    }
    return true;
  }

  void enterNextStage(Node &node) {
    node.stage = static_cast<Stage>(static_cast<unsigned>(node.stage) + 1);
    if (node.stage == Stage::Shared)
      node.cuts = cutOffShared(node.pair, budget);
    else if (node.stage == Stage::Earlier)
      node.cuts = cutOffAncestors(node);
    else if (node.stage == Stage::Alike)
      node.cuts = cutOffAlike(node.pair, moulds, budget);
    else if (!listChallenges(node))
      node.stage = Stage::GivenUp;
    std::reverse(node.cuts.begin(), node.cuts.end());
  }

  Cuts cutOffAncestors(const Node &node) {
    Cuts cuts;
    NodeId ancestor = node.parent;
    for (unsigned i = 0; i < mostAncestors && ancestor.isValid(); ++i) {
      if (!isGivenUp(ancestor))
        cutOffEarlier(node.pair, at(ancestor).pair, moulds, cuts, budget);
      ancestor = at(ancestor).parent;
    }
    return cuts;
  }

  /// Returns false if the steps cannot be a reason for the pair.
  bool listChallenges(Node &node) {
    if (node.pair.size() > mostComponents) {
      hasMetLargePair = true;
      return false;
    }
    for (const Side &side : node.pair.sides)
      allSteps.push_back(transitions.stepsOf(side, countFree(node.pair)));
    const StepsByAction &left = allSteps.end()[-2], &right = allSteps.back();
    if (left.size() != right.size())
      return false;
    for (const auto &[action, targets] : left) {
      if (!right.contains(action))
        return false;
      addChallenges(0, targets, right.at(action), node);
      addChallenges(1, right.at(action), targets, node);
    }
    return true;
  }

  void addChallenges(unsigned side, ArrayRef<Side> targets,
                     ArrayRef<Side> answers, Node &node) {
    for (const Side &target : targets) {
      if (std::binary_search(answers.begin(), answers.end(), target))
        continue;
      if (!budget.spend(answers.size() * (20 + 10 * target.size())))
        return;
      std::vector<std::pair<size_t, size_t>> ranked;
      for (const Side &answer : answers)
        ranked.emplace_back(distanceBetween(target, answer), ranked.size());
      llvm::sort(ranked);
      node.challenges.push_back({side, &target, {}});
      for (auto [distance, answer] : llvm::reverse(ranked))
        node.challenges.back().answers.push_back(&answers[answer]);
    }
  }

  Moulds &moulds;
  Transitions &transitions;
  Budget &budget;
  /// The steps of a pair with more than `mostComponents` are not followed, so
  /// that a guess which only grows is given up.
  const size_t mostComponents;
  bool hasMetLargePair = false;
  StringTable<NodeId> ids = {};
  std::deque<Node> nodes = {};
  /// The challenges point into these.
  std::deque<StepsByAction> allSteps = {};
  size_t passCount = 0;
};

} // namespace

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
  Transitions transitions{*program, universe, limits, moulds, budget};
  Pair root{
      {transitions.initialSide(roots[0]), transitions.initialSide(roots[1])}};
  for (size_t slack = firstSlack; !budget.isSpent(); slack *= slackFactor) {
    RelationSearch search{moulds, transitions, budget, root.size() + slack};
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

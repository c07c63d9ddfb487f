#include "Equivalence/Proof/UpTo/Relation.h"

#include "llvm/ADT/DenseMap.h"

using namespace rtmpi;
using namespace rtmpi::equiv::upto;

static constexpr unsigned mostAncestors = 24;

RelationSearch::NodeId RelationSearch::intern(const Pair &pair, NodeId parent) {
  NodeId id = ids.intern(moulds.keyOf(pair));
  if (id.index() < nodes.size())
    return id;
  budget.spend(100 + 10 * pair.size());
  nodes.push_back({moulds.pairOf(ids[id]), parent});
  if (moulds.offersOf(pair.sides[0]) != moulds.offersOf(pair.sides[1]))
    nodes.back().stage = Stage::GivenUp;
  return id;
}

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

void RelationSearch::addChallenges(
    const std::array<std::vector<Side>, 2> &targets, unsigned side,
    Node &node) {
  const std::vector<Side> &answers = targets[1 - side];
  for (size_t step = 0; step < targets[side].size(); ++step) {
    const Side &target = targets[side][step];
    if (std::binary_search(answers.begin(), answers.end(), target))
      continue;
    if (!budget.spend(answers.size() * (20 + 10 * target.size())))
      return;
    std::vector<std::pair<size_t, size_t>> ranked;
    for (const Side &answer : answers)
      ranked.emplace_back(distanceBetween(target, answer), ranked.size());
    llvm::sort(ranked);
    node.challenges.push_back({&targets, side, step, {}});
    for (auto [distance, answer] : llvm::reverse(ranked))
      node.challenges.back().answers.push_back(answer);
  }
}

/// Returns false if the steps cannot be a reason for the pair.
bool RelationSearch::listChallenges(Node &node) {
  if (node.pair.size() > mostComponents) {
    hasMetLargePair = true;
    return false;
  }
  std::array<StepsByAction, 2> steps;
  for (unsigned side : {0, 1})
    steps[side] =
        transitions.stepsOf(node.pair.sides[side], countFree(node.pair));
  if (steps[0].size() != steps[1].size())
    return false;
  for (auto &[action, targets] : steps[0]) {
    auto answers = steps[1].find(action);
    if (answers == steps[1].end())
      return false;
    allTargets.push_back({std::move(targets), std::move(answers->second)});
    for (unsigned side : {0, 1})
      addChallenges(allTargets.back(), side, node);
  }
  return true;
}

Cuts RelationSearch::cutOffAncestors(const Node &node) {
  Cuts cuts;
  NodeId ancestor = node.parent;
  for (unsigned i = 0; i < mostAncestors && ancestor.isValid(); ++i) {
    if (!isGivenUp(ancestor))
      llvm::append_range(
          cuts, cutOffEarlier(node.pair, at(ancestor).pair, moulds, budget));
    ancestor = at(ancestor).parent;
  }
  return cuts;
}

void RelationSearch::enterNextStage(Node &node) {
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

/// Keeps the present split, or moves on to the next, until one has no part that
/// is given up.
bool RelationSearch::findSplit(NodeId id) {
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

bool RelationSearch::findAnswer(Challenge &challenge, NodeId id) {
  while (!challenge.outcome.isValid() || isGivenUp(challenge.outcome)) {
    if (challenge.answers.empty() || budget.isSpent())
      return false;
    Pair pair;
    for (unsigned side : {0, 1})
      pair.sides[side] =
          (*challenge.targets)[side][side == challenge.side
                                         ? challenge.step
                                         : challenge.answers.back()];
    challenge.answers.pop_back();
    challenge.outcome = intern(pair, id);
  }
  return true;
}

/// Finds a reason that needs no pair which is given up, or gives this one up.
bool RelationSearch::findReason(NodeId id) {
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

std::optional<size_t> RelationSearch::runPass(NodeId root) {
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

std::optional<size_t> RelationSearch::prove(const Pair &root) {
  NodeId id = intern(root, {});
  while (!isGivenUp(id) && !budget.isSpent())
    if (std::optional<size_t> count = runPass(id))
      return count;
  return std::nullopt;
}

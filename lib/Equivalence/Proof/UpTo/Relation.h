// Searches for a finite strong bisimulation up to the laws, restriction and
// parallel composition (Sangiorgi, "On the bisimulation proof method", 1998).
//
// A pair needs a *reason*: either it splits into smaller pairs (Splits.h), or
// each step of a side has an answer, and the two targets are a pair again. A
// pair tries its splits first, and is given up when no reason is left.
//
// A *pass* follows the present reasons from the root, and starts again whenever
// it gives up a pair. Nothing is ever recorded as proved, so no conclusion can
// outlive an assumption. A pass that ends has met a set of pairs whose reasons
// all lie within it, and that set is the proof.

#pragma once

#include "Equivalence/Proof/UpTo/Cuts.h"
#include "Equivalence/Proof/UpTo/Transitions.h"

#include <deque>

namespace rtmpi::equiv::upto {

class RelationSearch {
public:
  /// The steps of a pair with more than `mostComponents` are not followed, so
  /// that a guess which only grows is given up.
  RelationSearch(Moulds &moulds, Transitions &transitions, Budget &budget,
                 size_t mostComponents)
      : moulds(moulds), transitions(transitions), budget(budget),
        mostComponents(mostComponents) {}

  /// The number of pairs in the proof whose steps were matched, if it is found.
  std::optional<size_t> prove(const Pair &root);

  bool hasMetLargePair = false;

private:
  using NodeId = Index<struct NodeTag>;
  /// The reasons, in the order in which they are tried.
  enum class Stage : uint8_t { New, Shared, Earlier, Alike, Steps, GivenUp };

  /// A step to one of `targets[side]` that the other side must answer.
  struct Challenge {
    const std::array<std::vector<Side>, 2> *targets;
    unsigned side;
    size_t step;
    /// The answers that have not been tried, the likeliest last.
    std::vector<size_t> answers;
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
  NodeId intern(const Pair &pair, NodeId parent);

  std::optional<size_t> runPass(NodeId root);
  bool findReason(NodeId id);
  bool findSplit(NodeId id);
  bool findAnswer(Challenge &challenge, NodeId id);
  void enterNextStage(Node &node);
  Cuts cutOffAncestors(const Node &node);
  bool listChallenges(Node &node);
  void addChallenges(const std::array<std::vector<Side>, 2> &targets,
                     unsigned side, Node &node);

  Moulds &moulds;
  Transitions &transitions;
  Budget &budget;
  const size_t mostComponents;
  StringTable<NodeId> ids;
  std::deque<Node> nodes;
  /// For an action of a pair, the states to which it leads on each side.
  std::deque<std::array<std::vector<Side>, 2>> allTargets;
  size_t passCount = 0;
};

} // namespace rtmpi::equiv::upto

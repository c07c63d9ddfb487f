// The breadth-first antichain algorithms of Laveaux, Groote and Willemse,
// "Correct and efficient antichain algorithms for refinement checking" (arXiv
// 1902.09880), on orbits.
//
// 1. A pair holds a state of one side, the *leader*, and all the states that
//    the other side can be in after the same trace, its *followers*.
// 2. A pair is dropped if an earlier one covers it (Antichain.h). Under
//    failures-divergence, so is one whose followers can diverge.
// 3. The leader's divergence and refusals are held against the followers'.
// 4. For each step of the leader, the followers take the same step. If none is
//    left, the path to the pair and that step are the witness.
//
// Steps that are not known are never held against a side, and leave a doubt.
// There can be exponentially many sets of followers, and with names infinitely
// many: inclusion is undecidable for them.

#include "Equivalence/Traces/TraceSearch.h"

#include "Equivalence/Traces/Antichain.h"
#include "Support/Progress.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

static NameList unshownAfter(const ConcreteStep &step,
                             ArrayRef<uint32_t> before) {
  Renumbering shown;
  shown(step.action);
  NameList unshown;
  for (uint32_t name : step.target.names)
    if (!llvm::is_contained(shown.order, name) &&
        (llvm::is_contained(before, name) ||
         llvm::is_contained(step.newNames, name)))
      unshown.push_back(name);
  return unshown;
}

namespace {

struct TraceSearch {
  /// The last action of a trace, and what came before it.
  struct Link {
    const Link *before;
    const sem::Edge *edge;
    StoredAction action;
  };
  struct Pair {
    unsigned side;
    ConcreteState leader;
    std::shared_ptr<const Followers> followers;
    /// The `trace` lacks the `last` action until the pair is expanded.
    const Link *trace = nullptr;
    std::optional<Link> last = {};
    unsigned depth = 0;
    uint32_t firstNew = 0;
    /// The leader's names that it chose silently, and that no action has shown.
    NameList unshown = {};
  };

  TraceFindings run() {
    ProgressCounter progress(limits.progress, "traces followed");
    Position start = rules.start();
    for (unsigned side : {0, 1}) {
      if (side == 1 && refinement && !refinement->isMutual)
        break;
      if (auto followers =
              trackers[1 - side].close({start.states[1 - side]}, {}))
        layer.push_back({side, start.states[side],
                         std::make_shared<Followers>(std::move(*followers))});
      else
        doubt(0);
    }
    while (!layer.empty() && !findings.witness && findings.obstacle.empty()) {
      unsigned depth = layer.front().depth;
      progress.add();
      visit(std::move(layer.front()));
      layer.pop_front();
      if (layer.empty()) {
        std::swap(layer, nextLayer);
        followerBytes = std::exchange(nextFollowerBytes, 0);
      }
      if (!findings.witness)
        findings.obstacle = llvm::toString(checkLimits());
      if (!findings.obstacle.empty() || trackers[0].hasRenamedOnTrust ||
          trackers[1].hasRenamedOnTrust)
        doubt(depth);
    }
    return std::move(findings);
  }

  bool is(Preorder preorder) const {
    return refinement && refinement->preorder == preorder;
  }
  void doubt(unsigned depth) {
    findings.firstDoubt = std::min(findings.firstDoubt.value_or(depth), depth);
  }

  void visit(Pair pair) {
    if (!antichain.add(pair.side, pair.leader, pair.unshown, *pair.followers,
                       budget))
      return;
    ++pairCount;
    if (pair.last)
      pair.trace = &links.emplace_back(std::move(*pair.last));
    if (refinement && !isGrowing &&
        trackers[1 - pair.side].holdTooManyNames(*pair.followers,
                                                 pair.leader.names.size())) {
      isGrowing = true;
      budget = Budget(bounds::growingSetsWork.under(limits));
    }
    if (!isWorthExpanding(pair))
      return;
    const OrbitGraph &graph = *rules.graphs[pair.side];
    ArrayRef<sem::Edge> edges = graph.edgesOf(pair.leader.orbit);
    for (uint32_t edge : orderEdges(graph, pair.leader.orbit))
      forEachInstance(graph, edges[edge], pair.leader.names,
                      pair.followers->known, pair.firstNew,
                      [&](const ConcreteStep &step) { take(pair, step); });
  }

  /// Takes steps 2 and 3, but for the antichain.
  bool isWorthExpanding(const Pair &pair) {
    Tracker &own = trackers[pair.side], &other = trackers[1 - pair.side];
    const sem::Orbit &orbit = own.graph.orbits[pair.leader.orbit];
    bool seesDivergence =
        refinement ? is(Preorder::FailuresDivergence)
                   : rules.equivalence == Equivalence::DivergencePreserving;
    bool mayDiverge = seesDivergence && other.canDiverge(*pair.followers);
    if (refinement && mayDiverge)
      return false;
    if (seesDivergence && !mayDiverge && orbit.diverges) {
      reportAt(pair);
      return false;
    }
    if (orbit.lacksVisible)
      doubt(pair.depth);
    if (!refinement || is(Preorder::WeakTrace) || orbit.lacksVisible ||
        !own.isStable(pair.leader))
      return true;
    Refusal refusal =
        findRefusal(own, pair.leader, other, *pair.followers, pair.firstNew);
    if (refusal.outcome == Refusal::InDoubt)
      doubt(pair.depth);
    if (refusal.outcome != Refusal::Unmatched)
      return true;
    TraceWitness &witness = reportAt(pair);
    witness.refusesEveryNewName = refusal.showsHiddenName;
    for (uint32_t name : pair.leader.names)
      witness.heldNames.push_back(presenter.spell(name));
    witness.refused.emplace();
    for (const ConcreteStep &step : refusal.steps)
      witness.refused->push_back(presenter.present(1 - pair.side, step));
    return false;
  }

  void take(const Pair &pair, const ConcreteStep &step) {
    constexpr uint64_t workPerPair = 40;
    if (findings.witness || !budget.spend(workPerPair))
      return;
    if (refinement &&
        trackers[pair.side].extrudesIdleName(pair.leader, step.action))
      return;
    bool isHidden = hidesSilent && step.action.isSilent();
    Pair next{.side = pair.side,
              .leader = step.target,
              .followers = pair.followers,
              .trace = pair.trace,
              .depth = pair.depth + (isHidden ? 0 : 1),
              .firstNew = step.newNames.empty() ? pair.firstNew
                                                : step.newNames.back() + 1,
              .unshown = unshownAfter(step, pair.unshown)};
    if (!isHidden || !step.newNames.empty()) {
      std::optional<Followers> followers = follow(pair, step);
      if (!followers)
        return doubt(pair.depth);
      if (followers->states.empty()) {
        reportAt(pair).last = presenter.present(pair.side, step);
        return;
      }
      (isHidden ? followerBytes : nextFollowerBytes) +=
          sizeof(Followers) + followers->states.size() * sizeof(ConcreteState);
      next.followers = std::make_shared<const Followers>(std::move(*followers));
    }
    if (!isHidden)
      next.last = {pair.trace, step.edge, step.action};
    (isHidden ? layer : nextLayer).push_back(std::move(next));
  }

  std::optional<Followers> follow(const Pair &pair, const ConcreteStep &step) {
    NameList shown;
    for (auto [name, isExtruded] : step.action.names)
      if (isExtruded && !llvm::is_contained(step.newNames, name.index()) &&
          !llvm::is_contained(pair.unshown, name.index()))
        shown.push_back(name.index());
    Tracker &tracker = trackers[1 - pair.side];
    tracker.hasRenamed = false;
    std::optional<Followers> after =
        tracker.follow(*pair.followers, step, shown);
    // `run` renames nothing and keeps garbage, so where any explanation will
    // do, the search leaves a path that may depend on either.
    if (!refinement && after && !after->states.empty() && !shown.empty() &&
        (tracker.hasRenamed || presenter.dropsGarbage(1 - pair.side)))
      return std::nullopt;
    return after;
  }

  TraceWitness &reportAt(const Pair &pair) {
    TraceWitness trace;
    for (const Link *link = pair.trace; link; link = link->before)
      trace.path.push_back(
          presenter.present(pair.side, {link->edge, link->action, {}, {}}));
    std::reverse(trace.path.begin(), trace.path.end());
    findings.witness = {pair.side, std::move(trace)};
    return std::get<TraceWitness>(findings.witness->evidence);
  }

  Error checkLimits() {
    if (budget.isSpent())
      return bounds::growingSetsWork.reached(
          "the states that the specification can be in after a trace hold ever "
          "more names",
          limits);
    // Each state of a file is in memory already, and needs a pair.
    if (pairCount > limits.maxStates + rules.graphs[0]->orbits.size() +
                        rules.graphs[1]->orbits.size())
      return llvm::make_error<LimitError>(
          "more than " + Twine(limits.maxStates) +
          " sets of the specification's states (--max-states)");
    size_t waiting = layer.size() + nextLayer.size();
    if (limits.isOutOfMemory(
            antichain.memoryUsed() + links.size() * sizeof(Link) +
            waiting * sizeof(Pair) + followerBytes + nextFollowerBytes))
      return memoryLimitReached(limits);
    return Error::success();
  }

  const Rules &rules;
  std::optional<Refinement> refinement;
  const Presenter &presenter;
  const Limits &limits;
  bool hidesSilent = rules.equivalence != Equivalence::Strong;
  Budget budget{refinement ? UINT64_MAX : bounds::traceWork};
  std::array<Tracker, 2> trackers{Tracker(rules, 0, budget, limits),
                                  Tracker(rules, 1, budget, limits)};
  Antichain antichain = {};
  std::deque<Link> links = {};
  std::deque<Pair> layer = {}, nextLayer = {};
  size_t pairCount = 0;
  /// The followers of each of the two layers take at most this much.
  size_t followerBytes = 0, nextFollowerBytes = 0;
  bool isGrowing = false;
  TraceFindings findings = {};
};

} // namespace

TraceFindings equiv::searchTraces(const Rules &rules,
                                  std::optional<Refinement> refinement,
                                  const Presenter &presenter,
                                  const Limits &limits) {
  assert(!refinement || rules.equivalence == Equivalence::DivergencePreserving);
  return TraceSearch{rules, refinement, presenter, limits}.run();
}

/// A weak simulation pairs each state of the implementation with one state of
/// the specification that can follow all its traces. It proves the other two
/// preorders if that state also allows its refusals and its divergence.
bool equiv::isSimulated(const Rules &rules, unsigned side, Preorder preorder,
                        const Limits &limits) {
  assert(rules.graphs[0]->isComplete() && rules.graphs[1]->isComplete());
  Budget endless;
  Tracker own(rules, side, endless, limits);
  Tracker other(rules, 1 - side, endless, limits);
  auto judge = [&](const Position &position) -> std::optional<bool> {
    if (preorder == Preorder::WeakTrace)
      return std::nullopt;
    // A weak renaming need not keep refusals.
    if (position.kind != Position::Kind::Pair)
      return position.kind == Position::Kind::Renaming ? std::optional(false)
                                                       : std::nullopt;
    const ConcreteState &leader = position.states[side];
    Followers followers =
        *other.close({position.states[1 - side]}, leader.names);
    if (preorder == Preorder::FailuresDivergence) {
      if (other.canDiverge(followers))
        return true;
      if (own.graph.orbits[leader.orbit].diverges)
        return false;
    }
    // The game takes the least names that are free, so these are unused.
    constexpr uint32_t firstNew = firstHidden / 2;
    if (own.isStable(leader) &&
        findRefusal(own, leader, other, followers, firstNew).outcome !=
            Refusal::Matched)
      return false;
    return std::nullopt;
  };
  Rules oneSided(Equivalence::Weak, rules.graphs);
  oneSided.onlyAttacker = side;
  return Game(oneSided, judge, limits).decide(rules.start()) == Game::Holds &&
         !own.hasRenamedOnTrust && !other.hasRenamedOnTrust;
}

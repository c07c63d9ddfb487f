// A weak simulation pairs each state of the implementation with one state of
// the specification that can follow all its traces. It proves the other two
// preorders if that state also allows its refusals and its divergence.

#include "Equivalence/Traces/Followers.h"
#include "Equivalence/Traces/TraceSearch.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

static bool isSimulated(const Rules &rules, unsigned side, Preorder preorder,
                        const Limits &limits) {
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
  Expected<std::optional<bool>> holds =
      Game(oneSided, judge, limits).holds(rules.start());
  return !llvm::errorToBool(holds.takeError()) && *holds == true &&
         !own.hasRenamedOnTrust && !other.hasRenamedOnTrust;
}

bool equiv::isProvedBySimulation(const Rules &rules, Refinement refinement,
                                 const Limits &limits) {
  assert(rules.graphs[0]->isComplete() && rules.graphs[1]->isComplete());
  return isSimulated(rules, 0, refinement.preorder, limits) &&
         (!refinement.isMutual ||
          isSimulated(rules, 1, refinement.preorder, limits));
}

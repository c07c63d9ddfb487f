// A stable state refuses just the actions that it does not offer. So a follower
// can refuse all that the leader refuses if it offers nothing else.

#include "Equivalence/Traces/Followers.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

/// Gives a step of `follower` whose action `leader` lacks.
static std::optional<ConcreteStep>
findSurplus(Tracker &own, const ConcreteState &leader, Tracker &other,
            const ConcreteState &follower, uint32_t firstNew) {
  const OrbitGraph &graph = other.graph;
  std::optional<ConcreteStep> surplus;
  ArrayRef<sem::Edge> edges = graph.edgesOf(follower.orbit);
  for (uint32_t edge : orderEdges(graph, follower.orbit)) {
    forEachInstance(graph, edges[edge], follower.names, leader.names, firstNew,
                    [&](const ConcreteStep &step) {
                      if (!surplus && !own.allows(leader, step.action) &&
                          !other.extrudesIdleName(follower, step.action))
                        surplus = step;
                    });
    if (surplus)
      break;
  }
  return surplus;
}

/// Such a step says nothing about a follower that does not hold the name.
static bool extrudesHeldName(const ConcreteStep &step) {
  return llvm::any_of(step.action.names, [&](sem::Object object) {
    return object.isExtruded &&
           !llvm::is_contained(step.newNames, object.name.index());
  });
}

Refusal equiv::findRefusal(Tracker &own, const ConcreteState &leader,
                           Tracker &other, const Followers &followers,
                           uint32_t firstNew) {
  Refusal refusal;
  for (ConcreteState follower : followers.states) {
    if (!other.isStable(follower))
      continue;
    uint32_t next = firstNew;
    for (uint32_t &name : follower.names)
      name = name >= firstHidden ? next++ : name;
    bool hasHidden = next != firstNew;
    if (!hasHidden && llvm::any_of(refusal.steps, [&](ConcreteStep &step) {
          return !extrudesHeldName(step) && other.allows(follower, step.action);
        }))
      continue;
    std::optional<ConcreteStep> surplus =
        findSurplus(own, leader, other, follower, next);
    if (!surplus && !other.graph.orbits[follower.orbit].lacksVisible)
      return {Refusal::Matched, {}};
    if (!surplus) {
      refusal.outcome = Refusal::InDoubt;
      continue;
    }
    for (sem::Object object : surplus->action.names)
      refusal.showsHiddenName |=
          hasHidden && object.name.isFree() && object.name.index() >= firstNew;
    if (llvm::none_of(refusal.steps, [&](const ConcreteStep &step) {
          return step.action.kind == surplus->action.kind &&
                 step.action.names == surplus->action.names;
        }))
      refusal.steps.push_back(std::move(*surplus));
  }
  return refusal;
}

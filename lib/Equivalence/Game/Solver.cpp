#include "Equivalence/Game/Solver.h"

#include "Equivalence/Reduce.h"
#include "Support/SortUnique.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using refinement::Arc;

Solver::Solver(const Rules &rules, const Limits &limits)
    : rules(rules), limits(limits),
      exact(
          rules,
          [this](const Position &position) {
            std::optional<bool> shares = sharesClass(position);
            return classesAreExact || shares == false ? shares : std::nullopt;
          },
          limits),
      coarse(
          rules,
          [this](const Position &position) {
            std::optional<bool> shares = sharesClass(position);
            return shares == true ? shares : std::nullopt;
          },
          limits) {
  if (rules.graphs[0]->isComplete() && rules.graphs[1]->isComplete())
    findCoarseClasses();
}

static std::string coarseText(const StoredAction &action, bool keepsNames) {
  std::string text(1, action.kind == ActionKind::Input ? '?' : '!');
  for (sem::Object object : action.names) {
    text += object.isExtruded ? '^' : ' ';
    if (keepsNames || object.name.isFixed())
      text += std::to_string(object.name.bits());
  }
  return text;
}

void Solver::findCoarseClasses() {
  bool holdsNoNames = llvm::all_of(rules.graphs, [](const OrbitGraph *graph) {
    return llvm::all_of(graph->orbits, [](const sem::Orbit &orbit) {
      return orbit.nameCount == 0;
    });
  });
  const sem::ActionStore &actions = *rules.graphs[0]->actions;
  llvm::StringMap<uint32_t> labels;
  std::vector<uint32_t> labelOf{Arc::silent};
  for (uint32_t i = 1; i < actions.size(); ++i) {
    std::string text = coarseText(actions[sem::ActionId(i)], holdsNoNames);
    labelOf.push_back(labels.try_emplace(text, i).first->second);
  }
  refinement::Graph both;
  std::vector<Arc> arcs;
  for (const OrbitGraph *graph : rules.graphs) {
    assert(rules.equivalence == Equivalence::Strong || graph->isRanked());
    uint32_t offset = both.size();
    for (uint32_t orbit = 0; orbit < graph->orbits.size(); ++orbit) {
      arcs.clear();
      if (graph->orbits[orbit].diverges &&
          rules.equivalence == Equivalence::DivergencePreserving)
        arcs.emplace_back(Arc::divergence, offset + orbit);
      for (const sem::Edge &edge : graph->edgesOf(orbit))
        arcs.emplace_back(labelOf[edge.action.index()], offset + edge.target);
      // Only actions that lose their names can become repeats.
      if (!holdsNoNames)
        sortUnique(arcs);
      both.append(arcs);
    }
  }
  // The game can do without the classes.
  llvm::consumeError(
      findClasses(both, rules.equivalence, limits).moveInto(classes));
  classesAreExact = holdsNoNames;
}

std::optional<bool> Solver::sharesClass(const Position &position) const {
  if (classes.empty() || position.kind != Position::Kind::Pair)
    return std::nullopt;
  auto classOf = [&](unsigned player) {
    return classes[position.sides[player] * rules.graphs[0]->orbits.size() +
                   position.states[player].orbit];
  };
  return classOf(0) == classOf(1);
}

Expected<std::optional<bool>> Solver::holds(const Position &position,
                                            uint64_t mostWork) {
  Expected<std::optional<bool>> outcome = exact.holds(position, mostWork);
  assert(!outcome || *outcome != true || exact.answersEveryChallenge());
  return outcome;
}

Expected<Challenge> Solver::refutationOf(const Position &position,
                                         bool &isCoarse) {
  isCoarse |= sharesClass(position) == false;
  if (!isCoarse)
    return exact.refutationOf(position);
  Expected<std::optional<bool>> holds = coarse.holds(position);
  if (!holds)
    return holds.takeError();
  if (*holds == true)
    llvm::report_fatal_error("refinement and the game disagree");
  return coarse.refutationOf(position);
}

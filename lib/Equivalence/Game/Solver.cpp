#include "Equivalence/Game/Solver.h"

#include "Equivalence/Reduce.h"
#include "Support/SortUnique.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

Solver::Solver(const Rules &rules, const Limits &limits)
    : rules(rules),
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
    findCoarseClasses(limits);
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

static void addGraph(const OrbitGraph &graph, ArrayRef<lts::LabelId> labelOf,
                     lts::Lts &system) {
  size_t offset =
      std::exchange(system.stateCount, system.stateCount + graph.orbits.size());
  std::vector<lts::Transition> outgoing;
  for (uint32_t orbit = 0; orbit < graph.orbits.size(); ++orbit) {
    lts::StateId source(offset + orbit);
    outgoing.clear();
    if (graph.orbits[orbit].diverges)
      outgoing.push_back({source, lts::Lts::tau, source});
    for (const sem::Edge &edge : graph.edgesOf(orbit))
      outgoing.push_back({source, labelOf[edge.action.index()],
                          lts::StateId(offset + edge.target)});
    sortUnique(outgoing);
    llvm::append_range(system.transitions, outgoing);
  }
}

void Solver::findCoarseClasses(const Limits &limits) {
  bool holdsNoNames = llvm::all_of(rules.graphs, [](const OrbitGraph *graph) {
    return llvm::all_of(graph->orbits, [](const sem::Orbit &orbit) {
      return orbit.nameCount == 0;
    });
  });
  const sem::ActionStore &actions = *rules.graphs[0]->actions;
  lts::Lts both;
  both.stateCount = 0;
  std::vector<lts::LabelId> labelOf{lts::Lts::tau};
  while (labelOf.size() < actions.size())
    labelOf.push_back(both.labels.intern(
        coarseText(actions[sem::ActionId(labelOf.size())], holdsNoNames)));
  for (const OrbitGraph *graph : rules.graphs)
    addGraph(*graph, labelOf, both);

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

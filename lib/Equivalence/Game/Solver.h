// Decides the game, with the help of a partition that forgets names.
//
// States that are equivalent stay so when every free name in a label is
// replaced by one blank. So the classes of that plain system, which refinement
// finds fast, rule out most wrong answers without play. Where no state holds a
// name, they are the whole answer.

#pragma once

#include "Equivalence/Game/Game.h"
#include "Equivalence/Reduce.h"
#include "Equivalence/Witness/Presenter.h"
#include "Support/Algorithms.h"

namespace rtmpi::equiv {

class Solver {
public:
  Solver(const Rules &rules, const Limits &limits)
      : rules(rules), limits(limits) {
    if (rules.graphs[0]->isComplete() && rules.graphs[1]->isComplete())
      findCoarseClasses();
  }

  Game::Outcome decide(uint64_t mostWork) {
    Game::Outcome outcome = exact.decide(rules.start(), mostWork);
    assert(outcome != Game::Holds || exact.answersEveryChallenge());
    return outcome;
  }

  /// Gives the challenge that refutes a position, if memory allows. `isCoarse`
  /// is set once the classes tell two states apart, and the caller passes it on
  /// to the answers: from there on, only the coarse game knows the refutations.
  std::optional<Challenge> refutationOf(const Position &position,
                                        bool &isCoarse) {
    isCoarse |= sharesClass(position) == false;
    Game::Outcome outcome = isCoarse ? coarse.decide(position) : Game::Fails;
    if (outcome == Game::Holds)
      llvm::report_fatal_error("refinement and the game disagree");
    if (outcome != Game::Fails)
      return std::nullopt;
    return (isCoarse ? coarse : exact).refutationOf(position);
  }

  /// Reads a formula off the refutation of the start position, if memory
  /// allows.
  std::optional<Witness> explain(const Presenter &presenter);

private:
  void findCoarseClasses() {
    using refinement::Arc;
    bool holdsNoNames = llvm::all_of(rules.graphs, [](const OrbitGraph *graph) {
      return llvm::all_of(graph->orbits, [](const sem::Orbit &orbit) {
        return orbit.nameCount == 0;
      });
    });
    const sem::ActionStore &actions = *rules.graphs[0]->actions;
    sem::ActionStore labels;
    std::vector<uint32_t> labelOf;
    for (uint32_t i = 0; i < actions.size(); ++i) {
      StoredAction action = actions[sem::ActionId(i)];
      for (sem::Object &object : action.names)
        if (!holdsNoNames && object.name.isFree())
          object.name = sem::Name::free(0);
      labelOf.push_back(labels.intern(action).index());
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

  /// Gives nothing if there are no classes, or if the position is no pair.
  std::optional<bool> sharesClass(const Position &position) const {
    if (classes.empty() || position.kind != Position::Kind::Pair)
      return std::nullopt;
    auto classOf = [&](unsigned player) {
      return classes[position.sides[player] * rules.graphs[0]->orbits.size() +
                     position.states[player].orbit];
    };
    return classOf(0) == classOf(1);
  }

  const Rules &rules;
  const Limits &limits;
  /// The class of each left orbit and then of each right one. There are none if
  /// a side is incomplete.
  std::vector<uint32_t> classes;
  bool classesAreExact = false;
  /// The exact game gives the verdict. The coarse game plays only pairs of
  /// different classes, to explain why they differ.
  Game exact{rules,
             [this](const Position &position) {
               std::optional<bool> shares = sharesClass(position);
               return classesAreExact || shares == false ? shares
                                                         : std::nullopt;
             },
             limits};
  Game coarse{rules,
              [this](const Position &position) {
                std::optional<bool> shares = sharesClass(position);
                return shares == true ? shares : std::nullopt;
              },
              limits};
};

} // namespace rtmpi::equiv

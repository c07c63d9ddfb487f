// Formulas evaluated by sets and fixed points. It shares nothing with
// lib/Logic.
//
// A model never extrudes a name that it lacks and that has occurred in the run.
// The whole history would make every model infinite, so a *world* keeps only
// that of the names which variables hold. Nothing can tell the other names that
// the state lacks apart, so any one of them stands for a name that is new.

#pragma once

#include "IR/Claim/Claim.h"
#include "Unit/Support/NaiveStateSpace.h"

#include <deque>
#include <map>

namespace rtmpi::test::naive {

/// Thrown when a model has too many worlds.
struct TooLarge {};

struct Binding {
  static constexpr Name none = -1;

  Name name = none;
  bool hasOccurred = false;

  auto operator<=>(const Binding &) const = default;
};

using Bindings = std::vector<Binding>;

/// The states of a model with values for variables, each up to renaming.
class Worlds {
public:
  using Id = size_t;

  struct Move {
    Step step;
    /// Set for `tau` and for a hidden action.
    bool isSilent;
    /// The target for each valuation that has been asked for.
    std::map<Bindings, Id> targets = {};
  };

  Worlds(const Model &model, ArrayRef<std::string> hidden);

  Id find(const StatePtr &state, const Bindings &values);
  Id with(Id world, const Bindings &values);
  std::vector<Move> &movesOf(Id world);
  /// Where `move` leads if the variables then have `values`.
  Id follow(Move &move, const Bindings &values);
  const Bindings &valuesOf(Id world) const { return worlds[world].values; }

  const Model &model;
  /// How much more may be done, in the length of keys.
  size_t effort = 0;

private:
  struct World {
    StatePtr state;
    Bindings values;
    std::optional<std::vector<Move>> moves = {};
    std::map<Bindings, Id> variants = {};
  };

  Key keyOf(const State &state, const Names &pinned);
  bool reusesName(const World &world, const Action &action);

  std::vector<std::string> hidden;
  std::map<std::pair<Key, Bindings>, Id> ids;
  std::deque<World> worlds;
};

/// The model's table must have the formula's constants.
class Evaluator {
public:
  Evaluator(Worlds &worlds, const claim::Formula &formula)
      : worlds(worlds), formula(formula) {}

  /// The initial world for each choice of the quantified names.
  std::vector<Worlds::Id> starts();
  bool holds();
  bool holds(claim::NodeId part, Worlds::Id world);
  /// The fewest visible actions of a run that shows the verdict, as far as one
  /// run can. The way into an endless run does not count.
  unsigned distance();

private:
  /// The least length of a way to a world, and whether that way is not empty.
  using Ends = std::map<std::pair<Worlds::Id, bool>, unsigned>;

  bool decide(claim::NodeId part, Worlds::Id world);
  unsigned distance(claim::NodeId part, Worlds::Id world);
  Ends decidingEnds(const claim::Node &node, Worlds::Id world);
  bool isEndless(const claim::Node &node, Worlds::Id world);
  std::set<Worlds::Id> successors(const claim::Node &node, Worlds::Id world);
  Ends close(Ends ends, bool takesVisible);
  Ends after(claim::NodeId path, const Ends &from);
  Ends afterLocal(claim::NodeId path, const Ends &from);
  bool matches(claim::NodeId path, const Action &action,
               Bindings &values) const;
  bool fits(const claim::Item &item, Name name, Bindings &values) const;
  Name valueOf(const claim::Item &item, const Bindings &values) const;

  Worlds &worlds;
  const claim::Formula &formula;
  std::map<std::pair<claim::NodeId, Worlds::Id>, bool> known;
};

} // namespace rtmpi::test::naive

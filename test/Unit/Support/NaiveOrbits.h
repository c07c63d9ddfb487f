// The naive semantics in a form whose names can be renamed: a state is the
// number of its orbit and the names that it holds.

#pragma once

#include "IR/Lts/Lts.h"
#include "Unit/Support/NaiveState.h"

#include <deque>
#include <map>

namespace rtmpi::test::naive {

/// Thrown by an oracle that gives up.
struct TooLarge {};

struct Point {
  size_t orbit;
  /// Distinct, and no constants.
  Names names;

  auto operator<=>(const Point &) const = default;
};

using Points = std::set<Point>;

struct Move {
  Action action;
  Point target;
};

/// The non-constants of both lists, once each.
Names join(const Names &first, const Names &second);
/// The least non-constant that is not `taken`.
Name newName(const Names &taken);
/// Renames the names that are not `known`, always in the same way.
Point normalise(Point point, const Names &known);

/// Holds any number of systems, and explores them on demand. All must be added
/// before the first move is asked for.
class Orbits {
public:
  Point add(ModelRef model);
  /// A visible label becomes an input on the constant of that spelling.
  Point add(const lts::Lts &system);

  /// All moves, up to a renaming of the names that are neither `known` nor
  /// held.
  std::vector<Move> moves(const Point &point, const Names &known,
                          std::optional<ActionKind> kind = {});
  /// These two normalise their results.
  Points after(const Point &point, const Action &action, const Names &known);
  /// Silent runs, the empty one too, that stay within `isAllowed`.
  Points closure(const Point &point, const Names &known,
                 const std::function<bool(const Point &)> &isAllowed = {});
  /// Whether there is an endless silent run within `isAllowed`.
  bool diverges(const Point &point, const Names &known,
                const std::function<bool(const Point &)> &isAllowed = {});

  /// Takes from the budget that all the oracles on these orbits share.
  void spend(size_t amount);
  void refill(size_t amount = fullEffort) { effort = amount; }

  Constants constants;

private:
  struct Orbit {
    size_t system;
    StatePtr state;
    Names names;
    std::optional<std::vector<Move>> moves = {};
  };

  Key keyOf(const State &state, const Names &pinned);
  Point locate(size_t system, const StatePtr &state, const Names &source);
  const std::vector<Move> &movesOf(Orbit &orbit);

  static constexpr size_t fullEffort = 200'000;
  size_t effort = fullEffort;
  size_t systemCount = 0;
  std::deque<Orbit> orbits;
  std::map<std::tuple<Point, Names, ActionKind>, std::vector<Move>> foundMoves;
  std::map<std::pair<size_t, Key>, size_t> numbers;
};

} // namespace rtmpi::test::naive

// The four bisimilarities for all names, decided pair by pair.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Unit/Support/NaiveOrbits.h"

namespace rtmpi::test::naive {

class Game {
public:
  Game(Orbits &orbits, equiv::Equivalence equivalence)
      : orbits(orbits), equivalence(equivalence) {}

  /// Once it has thrown `TooLarge`, the game is of no more use.
  bool relates(const Point &left, const Point &right);

  using Filter = std::function<bool(const Point &)>;
  /// Where `point` may get to before it does `action`, within `isAllowed`: by
  /// silent steps, if those are ignored, and by renaming the extruded names
  /// that it can never use.
  Points approach(const Point &point, const Action &action, const Names &known,
                  const Filter &isAllowed = {}) {
    return approach(point, action, known, isAllowed, &Game::relates);
  }

  Orbits &orbits;
  const equiv::Equivalence equivalence;

private:
  using Pair = std::pair<Point, Point>;

  bool isAssumed(const Point &left, const Point &right);
  using Relation = bool (Game::*)(const Point &, const Point &);
  Points approach(const Point &point, const Action &action, const Names &known,
                  const Filter &isAllowed, Relation isSame);
  bool isAnswered(const Point &source, const Move &move, const Point &defender);
  bool isDivergenceAnswered(const Point &source, const Point &defender);
  bool simulates(const Point &source, const Point &defender);

  /// A pair is assumed to be related from when it is first asked for.
  std::map<Pair, bool> assumed;
  std::vector<Pair> pairs;
};

} // namespace rtmpi::test::naive

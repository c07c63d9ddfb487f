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

  /// The targets of `action`, where `point` may first rename the extruded names
  /// that it can never use.
  Points answers(const Point &point, const Action &action, const Names &known);

  Orbits &orbits;
  const equiv::Equivalence equivalence;

private:
  using Pair = std::pair<Point, Point>;

  bool isAssumed(const Point &left, const Point &right);
  using Relation = bool (Game::*)(const Point &, const Point &);
  Points answers(const Point &point, const Action &action, const Names &known,
                 Relation isSame);
  bool isAnswered(const Point &source, const Move &move, const Point &defender);
  bool isDivergenceAnswered(const Point &source, const Point &defender);
  bool simulates(const Point &source, const Point &defender);

  /// A pair is assumed to be related from when it is first asked for.
  std::map<Pair, bool> assumed;
  std::vector<Pair> pairs;
};

} // namespace rtmpi::test::naive

// Decides the game, with the help of a partition that forgets names.
//
// States that are equivalent stay so when every free name in a label is
// replaced by one blank. So the classes of that plain system, which refinement
// finds fast, rule out most wrong answers without play. Where no state holds a
// name, they are the whole answer.

#pragma once

#include "Equivalence/Game/Game.h"
#include "Equivalence/Witness/Presenter.h"

namespace rtmpi::equiv {

class Solver {
public:
  Solver(const Rules &rules, const Limits &limits);

  Expected<std::optional<bool>> holds(const Position &position,
                                      uint64_t mostWork);

  /// Gives the challenge that refutes a position. `isCoarse` is set once the
  /// classes tell two states apart, and the caller passes it on to the answers:
  /// from there on, only the coarse game knows the refutations.
  Expected<Challenge> refutationOf(const Position &position, bool &isCoarse);
  /// Reads a formula off the refutation of the start position.
  Expected<Witness> explain(const Presenter &presenter);

private:
  void findCoarseClasses();
  /// Gives nothing if there are no classes, or if the position is no pair.
  std::optional<bool> sharesClass(const Position &position) const;

  const Rules &rules;
  const Limits &limits;
  /// The class of each left orbit and then of each right one. There are none if
  /// a side is incomplete.
  std::vector<uint32_t> classes;
  bool classesAreExact = false;
  /// The exact game gives the verdict. The coarse game plays only pairs of
  /// different classes, to explain why they differ.
  Game exact, coarse;
};

} // namespace rtmpi::equiv

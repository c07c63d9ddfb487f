// The preorders for all names, by the plain subset construction on both sides.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Equivalence/Witness/Witness.h"
#include "Unit/Support/NaiveGame.h"

namespace rtmpi::test::naive {

/// Where the implementation and the specification may be after one trace.
struct Subsets {
  /// The trace has shown the first `shown` names that are no constants. Any
  /// other name in a state was chosen silently, and stands for all such names.
  size_t shown = 0;
  std::array<Points, 2> sides;

  auto operator<=>(const Subsets &) const = default;
};

class RefinementChecker {
public:
  /// The two initial states hold no names.
  RefinementChecker(Orbits &orbits, const Point &implementation,
                    const Point &specification);

  struct Result {
    bool isViolated = false;
    /// No shorter trace leads to a violation.
    size_t length = 0;
    /// False if the search gave up at that length.
    bool isDecided = true;
  };
  Result check(equiv::Preorder preorder);

  /// Whether all that `trace` says is true, and violates `preorder`.
  bool confirms(const equiv::TraceWitness &trace, equiv::Preorder preorder);

private:
  Points settle(const Points &points, size_t shown);
  /// Whether `point` behaves the same with a new name in the place of `name`.
  bool ignores(const Point &point, Name name);
  /// Whether `action` extrudes an `old` name that `point` ignores.
  bool reuses(const Point &point, const Action &action, const Names &old);
  Points answer(const Point &point, const Action &action, const Names &known);
  Subsets follow(Subsets subsets, const Action &action);
  const std::vector<Subsets> &successors(const Subsets &subsets);

  bool diverges(const Subsets &subsets, unsigned side);
  bool isStable(const Point &point);
  bool offersAllOf(const Point &point, const Point &other, size_t shown);
  bool refusesMore(const Subsets &subsets);
  bool violates(const Subsets &subsets, equiv::Preorder preorder);
  bool confirmsRefusal(const Subsets &subsets,
                       const std::vector<Action> &refused, const Names &fixed);

  Orbits &orbits;
  Subsets initial;
  std::unique_ptr<Game> renamings;
  std::map<Subsets, std::vector<Subsets>> foundSuccessors;
};

} // namespace rtmpi::test::naive

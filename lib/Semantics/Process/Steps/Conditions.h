// The conditions of symbolic steps, after Hennessy and Lin ("Symbolic
// bisimulations", 1995).
//
// The free names of a symbolic state are variables, which may be equal to each
// other and to constants. A step that compares two of them is taken once for
// each answer, and the answers that it got are its condition.

#pragma once

#include "Semantics/Orbits/ActionStore.h"

#include <optional>

namespace rtmpi::sem {

struct Fact {
  /// Says that they are equal, with any constant on the right.
  static Fact between(Name one, Name other) {
    return one.isFixed() ? Fact{other, one} : Fact{one, other};
  }
  auto operator<=>(const Fact &) const = default;

  Name left, right;
  bool areEqual = true;
};

/// Whether the two names are equal, if the facts say so. The facts must be
/// consistent. The cost is quadratic in their number at worst.
std::optional<bool> decide(ArrayRef<Fact> facts, Name left, Name right);

/// Goes through the cases of one step, depth first.
class Cases {
public:
  void start(ArrayRef<Fact> assumed) {
    answers.assign(assumed.begin(), assumed.end());
    used = assumedCount = assumed.size();
  }
  /// The step must ask the same questions for as long as it gets the same
  /// answers.
  bool areEqual(Name left, Name right);
  /// Returns false if there is no other case.
  bool advance();
  /// It leaves out each disequality that the other facts imply.
  SmallVector<Fact> condition() const;

private:
  SmallVector<Fact> answers;
  size_t used = 0, assumedCount = 0;
};

/// An action and its condition. Searches and reductions see it as one output,
/// in which each name that is received counts as extruded, since it is new. So
/// states that they find equivalent are so whichever variables are equal.
struct SymbolicLabel {
  static SymbolicLabel unpack(const Action &packed, const Universe &universe);
  StoredAction pack(const Universe &universe) const;

  StoredAction action;
  SmallVector<Fact> condition;
};

} // namespace rtmpi::sem

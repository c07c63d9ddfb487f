// A formula as an automaton, whose states are *places* in the formula.
//
// A place holds in a state of a model if one of its ways does:
//
// - its condition is true of the state;
// - one of its tests, which are other places or their negations, holds there;
// - it *waits*, and holds after a silent step;
// - one of its moves fits a visible step, and the move's target holds after it.
//
// Going on for ever counts only if it is *accepted* again and again. A negated
// test always leads to a smaller formula, so no cycle has one.

#pragma once

#include "IR/Claim/Claim.h"
#include "Support/Budget.h"

namespace rtmpi::logic {

using PlaceId = Index<struct PlaceTag>;

struct Test {
  Test operator!() const { return {place, !isNegated}; }

  PlaceId place;
  bool isNegated = false;
};

struct Move {
  /// A single action. If it is invalid, every action fits.
  claim::NodeId action;
  PlaceId target;
  /// Whether the move takes the actions that do not fit instead.
  bool avoids = false;
  bool isAccepted = false;
};

struct Place {
  enum Condition : uint8_t { None, Always, IsStuck, AreEqual };

  /// The part of the formula that it belongs to, and whether the part holds or
  /// fails where the place holds. `AreEqual` is about the items of that part.
  claim::NodeId part;
  bool affirms = true;

  Condition condition = None;
  bool waits = false, acceptsWaiting = false;
  /// Whether the moves of its tests start the next round of a `forever`.
  bool restarts = false;
  SmallVector<Test, 1> tests = {};
  SmallVector<Move, 2> moves = {};
  /// The variables whose values it depends on, in ascending order, and those
  /// that its moves compare with what is received.
  SmallVector<claim::VariableId, 2> live = {}, compared = {};
};

struct Places {
  /// Takes work that is quadratic in the formula at worst. If that spends the
  /// `budget`, the places are of no use.
  Places(const claim::Formula &formula, Budget &budget);

  const Place &operator[](PlaceId id) const { return all[id]; }

  IndexVector<PlaceId, Place> all;
  Test root;
};

} // namespace rtmpi::logic

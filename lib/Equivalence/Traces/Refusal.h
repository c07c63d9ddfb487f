// Finds what one side can refuse where the other cannot.

#pragma once

#include "Equivalence/Traces/Followers.h"

namespace rtmpi::equiv {

struct Refusal {
  enum Outcome : uint8_t {
    /// Some stable follower offers only what the leader offers.
    Matched,
    /// So it seems, but that follower may have steps that are not known.
    InDoubt,
    Unmatched,
  };

  Outcome outcome = Unmatched;
  /// If unmatched, each stable follower has one of these, and the leader none.
  std::vector<ConcreteStep> steps;
  /// Whether a step shows a new name that depends on a hidden one.
  bool showsHiddenName = false;
};

/// `leader` must be stable, and all its steps known. No name from `firstNew` on
/// may be in use.
Refusal findRefusal(Tracker &own, const ConcreteState &leader, Tracker &other,
                    const Followers &followers, uint32_t firstNew);

} // namespace rtmpi::equiv

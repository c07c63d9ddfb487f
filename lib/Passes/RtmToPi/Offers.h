// Plans the summands that a state offers while the head is on one symbol.

#pragma once

#include "Passes/RtmToPi/Layers.h"
#include "Passes/RtmToPi/Refusals.h"

namespace rtmpi::rtm2pi {

/// The summand `[guard]prefix.decision`.
struct Offer {
  SmallVector<Literal, 0> guard;
  /// The prefix is the label of this clause. An input binds all its objects.
  const Clause *label;
  Decision decision;
};

class OfferPlanner {
public:
  OfferPlanner(const Table &table, Refusals &refusals);

  /// `steps` are all those of `state` for one symbol. The result is incomplete
  /// if an input has been refused.
  std::vector<Offer> plan(const State &state, ArrayRef<Step> steps);

private:
  struct Group;

  void addLayers(const State &state, const Group &group, ArrayRef<Step> steps,
                 std::vector<Offer> &offers);

  const Table &table;
  Refusals &refusals;
  /// All the decision trees of a table share this allowance.
  Budget budget;
};

} // namespace rtmpi::rtm2pi

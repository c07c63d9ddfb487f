// Collects the expansions of a search into a labelled transition system.

#pragma once

#include "IR/Lts/PackedTransitions.h"
#include "Semantics/Encoding.h"
#include "Semantics/Explorer.h"

namespace rtmpi::sem {

class LtsBuilder {
public:
  explicit LtsBuilder(const Universe &universe) : universe(universe) {}

  void add(const Expansion &expansion);
  size_t memoryUsed() const;
  const lts::Lts &soFar() const { return result; }
  lts::Lts finish(size_t stateCount);

  /// Set it to collect the transitions here. States must then come in order.
  std::optional<lts::PackedTransitions> packed;
  size_t truncatedCount = 0;
  bool poolMayFakeDeadlock = false;

private:
  static constexpr unsigned recentBits = 8;

  /// The label of an action whose names fit in one word, behind a leading one.
  struct RecentLabel {
    uint64_t word = 0;
    lts::LabelId label;
  };

  lts::LabelId labelOf(Action action);
  lts::LabelId lookUpLabel(Action action);

  const Universe &universe;
  lts::Lts result;
  /// Spares spelling a label out each time that it is used.
  StateStore labelKeys;
  std::vector<lts::LabelId> labelOfKey;
  Encoder labelKey;
  std::array<RecentLabel, 1 << recentBits> recentLabels;
  SmallVector<lts::Arc, 0> outgoing;
};

} // namespace rtmpi::sem

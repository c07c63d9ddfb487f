// The IR of finite labelled transition systems.

#pragma once

#include "Support/StringTable.h"

#include <deque>

namespace rtmpi::lts {

using StateId = Index<struct StateTag>;
using LabelId = Index<struct LabelTag>;

struct Transition {
  StateId from;
  LabelId label;
  StateId to;

  auto operator<=>(const Transition &) const = default;
};

inline bool hasLowerSource(const Transition &left, const Transition &right) {
  return left.from < right.from;
}

struct Lts {
  /// The silent action.
  static constexpr LabelId tau{0};
  /// A self-loop with this label marks a state whose steps are not all known.
  static constexpr LabelId truncated{1};

  Lts();

  /// The text of each label, as it stands between quotes in an `.aut` file.
  StringTable<LabelId> labels;
  /// No transition occurs twice. A deque grows without holding two copies at
  /// once.
  std::deque<Transition> transitions;
  size_t stateCount = 1;
  StateId initial{0};
};

/// Numbers the states again, in their order, so that no number is left out.
/// Returns how many occur, as the initial state or in a transition. It neither
/// reads nor changes `stateCount`.
size_t closeGaps(Lts &system);

/// Orders the transitions by source, and keeps the first of equal ones. Those
/// of one source stay in their order.
void removeDuplicates(Lts &system);

} // namespace rtmpi::lts

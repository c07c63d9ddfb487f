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

struct Lts {
  /// The silent action.
  static constexpr LabelId tau{0};
  /// A self-loop with this label marks a state whose steps are not all known.
  static constexpr LabelId truncated{1};

  Lts();

  /// The text of each label, as it stands between quotes in an `.aut` file.
  StringTable<LabelId> labels;
  /// Without duplicates. A deque grows without holding two copies at once.
  std::deque<Transition> transitions;
  size_t stateCount = 1;
  StateId initial{0};
};

} // namespace rtmpi::lts

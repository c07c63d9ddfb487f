// Relates a machine to the classical one from which it was lowered, so that a
// run can be told in the original's terms.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/DenseMap.h"

#include <optional>

namespace rtmpi::classical {

/// A symbol, or nothing for the blank.
using Cell = std::optional<StringRef>;

/// One tape of the original. Only the cell under its head can be a blank at an
/// end.
struct Tape {
  std::vector<Cell> cells;
  size_t head = 0;
};

struct Origin {
  /// Returns the tapes that are folded into `cells`, or none while the reactive
  /// machine moves a head from one cell to another.
  std::vector<Tape> unfold(ArrayRef<Cell> cells) const;

  /// Each step of the original is one step from a key of this map, whose value
  /// is the original's state. The lowering has added all other steps.
  llvm::DenseMap<rtm::TagId, rtm::TagId> ownStates;
  /// `halt<S>` moves the head right and leads to a key of this map. The value
  /// is the state in which the original has halted.
  llvm::DenseMap<rtm::TagId, rtm::TagId> haltedIn;
  std::string blankSpelling;
  /// This symbol stands left of a tape that has an edge.
  std::optional<std::string> edge;

  /// Several tapes take turns, cell by cell, and `gap` is their blank.
  unsigned tapeCount = 1;
  std::string gap;
  /// A cell under a head has a symbol of its own, which gives the tape and the
  /// plain symbol.
  llvm::StringMap<std::pair<unsigned, std::string>> heads;
};

} // namespace rtmpi::classical

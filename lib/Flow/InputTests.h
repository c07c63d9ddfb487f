// What some models may ever find out about the names that they receive.
//
// A *slot* is a position in the inputs of one length on one channel. If the
// names of a slot are compared with a few constants at most, then all other
// names behave alike there, and a search need offer only one of them. The
// analysis errs only on the side of "may be compared".

#pragma once

#include "IR/Model.h"

#include <map>
#include <optional>
#include <set>

namespace rtmpi::flow {

struct NameSet {
  /// Returns whether any of `more` is new.
  bool add(const NameSet &more);

  std::set<StringRef> constants = {};
  /// Whether it may also have names that are no constants.
  bool isOpen = false;
};

struct Slot {
  auto operator<=>(const Slot &) const = default;

  /// If it is missing, the slot is that of every channel.
  std::optional<std::string> channel;
  size_t length, position;
};

/// The names that those of each slot may be compared with. The spellings point
/// into the models.
using InputTests = std::map<Slot, NameSet>;

/// Gives nothing if the work runs out, or if a machine chooses a name and tests
/// it, since that name might be any that the machine has received.
std::optional<InputTests> findInputTests(ArrayRef<ModelRef> models);

} // namespace rtmpi::flow

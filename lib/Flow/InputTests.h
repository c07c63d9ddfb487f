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

/// The spellings point into the models.
struct InputTests {
  /// The names that those of each slot may be compared with.
  std::map<Slot, NameSet> slots;
  /// The channels on which an output may show a name that no model holds.
  NameSet outlets;
};

/// Gives nothing if the work runs out, or if a machine needs inputs of names
/// that it holds: it tests a name that it has chosen, chooses one unseen, which
/// may be a guess of the next input, or extrudes one that may not be new.
std::optional<InputTests> findInputTests(ArrayRef<ModelRef> models);

} // namespace rtmpi::flow

// The actions on the edges of a graph of orbits.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/StateStore.h"
#include "Semantics/Step.h"

#include <deque>

namespace rtmpi::sem {

/// Free names, by their numbers.
using NameList = SmallVector<uint32_t, 6>;

/// An `Action` that owns its names.
struct StoredAction {
  static StoredAction of(const Action &action);

  ActionKind kind = ActionKind::Tau;
  /// The channel and then the objects.
  SmallVector<Object, 3> names;

  bool isSilent() const { return kind == ActionKind::Tau; }
  Action view() const;
  void encode(Encoder &encoder) const;
  static StoredAction decode(Decoder &decoder);
  size_t encodedSize() const { return 2 + 2 * names.size(); }
};

/// Numbers names by their first appearance.
struct Renumbering {
  uint32_t operator()(uint32_t name);
  StoredAction operator()(StoredAction action);

  /// The old names, in their new order.
  NameList order;
};

using ActionId = Index<struct StoredActionTag>;

/// Gives equal actions one number.
class ActionStore {
public:
  static constexpr ActionId tau{0};

  ActionStore() { intern(StoredAction()); }

  ActionId intern(const StoredAction &action);
  ActionId intern(const Action &action);
  const StoredAction &operator[](ActionId id) const {
    return storage[id.index()];
  }
  size_t size() const { return storage.size(); }

  /// Is lower for an action that carries fewer constants, and then for one that
  /// brings in more new names. A witness prefers such actions, so that it does
  /// not suggest that a name matters where any would do.
  std::vector<std::pair<uint32_t, int32_t>> specificity;
  /// That of the universe in which the actions were found.
  std::shared_ptr<const InputFilter> filter;

private:
  std::deque<StoredAction> storage;
  StateStore ids;
  Encoder encoder;
};

} // namespace rtmpi::sem

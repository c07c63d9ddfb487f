// Numbers distinct byte strings in the order in which they first appear.
//
// Unlike a StringMap it spends 4 bytes on a table slot and 16 on a key, and
// takes no allocation for each string: there are many millions.

#pragma once

#include "Semantics/StateKey.h"
#include "Support/Arena.h"
#include "Support/BlockArray.h"

#include <optional>

namespace rtmpi::sem {

class StateStore {
public:
  StateStore() { makeTable(64); }

  /// The string's number, and whether it is new.
  std::pair<uint32_t, bool> intern(StringRef bytes) {
    return intern(StateKey(bytes), bytes.size());
  }
  /// A new string is charged for as if it had `length` bytes.
  std::pair<uint32_t, bool> intern(const StateKey &key, size_t length) {
    uint32_t hash = key.hash();
    uint32_t &slot = table[positionOf(key, hash)];
    if (slot != 0)
      return {(slot & mask) - 1, false};
    slot = (hash & ~mask) | (size() + 1);
    append(key, length);
    return {size() - 1, true};
  }

  std::optional<uint32_t> find(StringRef bytes) const;

  void prefetchSlot(const StateKey &key) const {
    __builtin_prefetch(&table[key.hash() & mask]);
  }
  /// Once the slot has arrived, this fetches the key that it likely means. The
  /// store must not be empty.
  void prefetchKey(const StateKey &key) const {
    uint32_t hash = key.hash(), id = idIn(table[hash & mask], hash);
    __builtin_prefetch(&keys[id & (id < mask ? ~0U : 0)]);
  }

  /// Stays valid as the store grows. Another thread may meanwhile ask for the
  /// strings that it knows of.
  StringRef operator[](uint32_t id) const { return keys[id].bytes(); }
  size_t size() const { return keys.size(); }

  /// This is the charge against the memory limit. It is seldom less than the
  /// store takes, and is fixed, because results depend on where a limit
  /// strikes.
  size_t memoryUsed() const {
    return chargedBytes + 8 * (size_t{mask} + 1 + size());
  }

private:
  /// The result is at least `mask` unless the slot may be one for `hash`.
  uint32_t idIn(uint32_t slot, uint32_t hash) const {
    return (slot ^ (hash & ~mask)) - 1;
  }
  /// The slot that holds the string, or the empty one that would.
  size_t positionOf(const StateKey &key, uint32_t hash) const {
    uint32_t position = hash & mask;
    for (; table[position] != 0; position = (position + 1) & mask)
      if (uint32_t id = idIn(table[position], hash);
          id < mask && keys[id] == key)
        break;
    return position;
  }
  void append(const StateKey &key, size_t length);
  void makeTable(size_t slotCount);

  /// Open addressing with linear probing; the size is a power of two. A slot is
  /// 0 if empty. Otherwise its bits in `mask` hold a string's number plus 1,
  /// and the others are those of the string's hash.
  Block<uint32_t> table;
  uint32_t mask = 0;
  size_t chargedBytes = 0;
  BlockArray<StateKey> keys;
  Arena longStrings;
};

} // namespace rtmpi::sem

// Numbers distinct byte strings in the order in which they first appear.
//
// Unlike a StringMap it spends 8 bytes on a table slot and 8 on a string, and
// takes no allocation for each: there are many millions.

#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/Allocator.h"

#include <deque>

namespace rtmpi::sem {

class StateStore {
public:
  StateStore();

  /// The string's number, and whether it is new.
  std::pair<uint32_t, bool> intern(StringRef bytes) {
    return intern(bytes, hashOf(bytes));
  }

  /// For callers that hash on another thread, or well ahead.
  static uint32_t hashOf(StringRef bytes);
  std::pair<uint32_t, bool> intern(StringRef bytes, uint32_t hash);
  void prefetch(uint32_t hash) const {
    __builtin_prefetch(&table[hash & (table.size() - 1)]);
  }

  /// Stays valid as the store grows.
  StringRef operator[](uint32_t id) const;
  size_t size() const { return strings.size(); }
  size_t memoryUsed() const;

private:
  struct Slot {
    uint32_t hash = 0;
    uint32_t id = UINT32_MAX;

    bool isEmpty() const { return id == UINT32_MAX; }
  };

  uint32_t append(StringRef bytes);
  void growTable();

  /// Open addressing with linear probing; the size is a power of two.
  std::vector<Slot> table;
  /// Each points at a length in LEB128, which the bytes follow.
  std::deque<const uint8_t *> strings;
  llvm::BumpPtrAllocator arena;
};

} // namespace rtmpi::sem

// Numbers distinct byte strings in the order in which they first appear.
//
// Unlike a StringMap it spends 4 bytes on a table slot and 16 on a key, and
// takes no allocation for each string: there are many millions.

#pragma once

#include "Semantics/StateKey.h"
#include "Support/BlockArray.h"

#include "llvm/Support/Allocator.h"

#include <optional>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rtmpi::sem {

class StateStore {
public:
  static constexpr uint32_t none = UINT32_MAX;

  StateStore() { makeTable(64); }

  /// The string's number, and whether it is new.
  std::pair<uint32_t, bool> intern(StringRef bytes) {
    StateKey key(bytes);
    return intern(key, key.hash(), bytes.size());
  }
  /// `hash` is that of `key`. A new string is charged for as if it had `length`
  /// bytes.
  std::pair<uint32_t, bool> intern(const StateKey &key, uint32_t hash,
                                   size_t length) {
    uint32_t &slot = slotOf(key, hash);
    if (slot != 0)
      return {(slot & mask) - 1, false};
    slot = (hash & ~mask) | (size() + 1);
    append(key, length);
    return {size() - 1, true};
  }

  std::optional<uint32_t> find(StringRef bytes) const;

  /// These three are for a caller that knows its strings well ahead, and so
  /// need not wait for memory: it fetches their slots, guesses their numbers a
  /// little later, and checks each guess later still.
  ///
  /// GCC drops a call that does nothing but prefetch, unless it is inlined.
  LLVM_ATTRIBUTE_ALWAYS_INLINE void prefetchSlots(uint32_t hash) const {
    __builtin_prefetch(&table[firstGroupOf(hash)]);
  }
  /// Gives `none` or the number of some string. The store must not be empty.
  uint32_t guess(uint32_t hash) const {
    uint32_t group = firstGroupOf(hash);
    unsigned place =
        std::countr_zero(candidatesIn(group, hash) | 1U << (groupSize - 1));
    uint32_t number = table[group + place] & mask;
    __builtin_prefetch(&keys[number - (number != 0 ? 1 : 0)]);
    return number - 1;
  }
  bool isRight(uint32_t guess, const StateKey &key) const {
    return guess != none && keys[guess] == key;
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
  static constexpr uint32_t groupSize = 8;

  uint32_t firstGroupOf(uint32_t hash) const {
    return hash & mask & ~(groupSize - 1);
  }
  /// A bit for each slot of the group that is empty, or may be one for `hash`.
  unsigned candidatesIn(uint32_t group, uint32_t hash) const;
  /// The first slot on the way of `hash` that is empty, or has a number for
  /// which `isSought` holds.
  template <typename IsSought>
  uint32_t &probe(uint32_t hash, IsSought isSought) const;
  uint32_t &slotOf(const StateKey &key, uint32_t hash) const {
    return probe(hash, [&](uint32_t id) { return keys[id] == key; });
  }
  void append(const StateKey &key, size_t length);
  void makeTable(size_t slotCount);

  /// Open addressing; the size is a power of two. A group of slots is searched
  /// at once, since a branch for each slot is hard to predict. A slot is
  /// 0 if empty. Otherwise its bits in `mask` hold a string's number plus 1,
  /// and the others are those of the string's hash.
  Block<uint32_t> table;
  uint32_t mask = 0;
  size_t chargedBytes = 0;
  BlockArray<StateKey> keys;
  llvm::BumpPtrAllocator longStrings;
};

inline unsigned StateStore::candidatesIn(uint32_t group, uint32_t hash) const {
#ifdef __SSE2__
  auto inHalf = [&](uint32_t first) {
    __m128i slots = _mm_load_si128(reinterpret_cast<__m128i *>(&table[first]));
    __m128i differences =
        _mm_andnot_si128(_mm_set1_epi32(static_cast<int>(mask)),
                         slots ^ _mm_set1_epi32(static_cast<int>(hash)));
    return _mm_movemask_ps(
        _mm_castsi128_ps(_mm_cmpeq_epi32(slots, __m128i()) |
                         _mm_cmpeq_epi32(differences, __m128i())));
  };
  return inHalf(group) | inHalf(group + 4) << 4;
#else
  unsigned bits = 0;
  for (unsigned i = 0; i < groupSize; ++i)
    bits |= unsigned{table[group + i] == 0 || (table[group + i] ^ hash) <= mask}
            << i;
  return bits;
#endif
}

template <typename IsSought>
LLVM_ATTRIBUTE_ALWAYS_INLINE uint32_t &
StateStore::probe(uint32_t hash, IsSought isSought) const {
  for (uint32_t group = firstGroupOf(hash);; group = (group + groupSize) & mask)
    for (unsigned bits = candidatesIn(group, hash); bits != 0; bits &= bits - 1)
      if (uint32_t &slot = table[group + std::countr_zero(bits)];
          slot == 0 || isSought((slot & mask) - 1))
        return slot;
}

} // namespace rtmpi::sem

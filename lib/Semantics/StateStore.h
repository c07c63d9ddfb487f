// Numbers distinct byte strings in the order in which they first appear.
//
// Unlike a StringMap it spends 4 bytes on a table slot and 16 on a key, and
// takes no allocation for each string: there are many millions.

#pragma once

#include "Support/BlockArray.h"
#include "Support/LLVM.h"

#include "llvm/Support/Allocator.h"
#include "llvm/Support/Endian.h"

#include <bit>
#include <optional>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rtmpi::sem {

/// A byte string in two words, which are quick to copy, hash and compare.
///
/// A *short* string, as most packed states are, stands in the key itself: its
/// bytes, then zeros, and last its length. The key of a long string holds the
/// string's address, its hash and its length, with the highest bit set.
class StateKey {
public:
  static constexpr size_t longestShort = 15;

  StateKey() = default;
  /// A long string must outlive its key.
  explicit StateKey(StringRef bytes);
  /// Takes the 16 bytes of a short key, with the first byte lowest.
  StateKey(uint64_t first, uint64_t second) : low(first), high(second) {}

  bool isShort() const { return high >> 63 == 0; }
  size_t size() const {
    return isShort() ? high >> 56 : high >> 32 & INT32_MAX;
  }
  /// The result may point into this key.
  StringRef bytes() const & {
    return {isShort() ? reinterpret_cast<const char *>(this)
                      : reinterpret_cast<const char *>(address()),
            size()};
  }
  StringRef bytes() const && = delete;

  /// These two are for a long string, and let its owner move the bytes.
  uintptr_t address() const { return low; }
  StateKey movedTo(uintptr_t place) const { return {place, high}; }

  uint32_t hash() const {
    if (!isShort())
      return static_cast<uint32_t>(high);
    constexpr uint64_t goldenRatio = 0x9E3779B9'7F4A7C15;
    uint64_t mixed = low * goldenRatio + std::rotl(high * goldenRatio, 29);
    return (mixed ^ mixed >> 32) * goldenRatio >> 32;
  }

  bool operator==(const StateKey &other) const {
    return high == other.high &&
           (low == other.low || (!isShort() && bytes() == other.bytes()));
  }

private:
  llvm::support::aligned_ulittle64_t low, high;
};

class StateStore {
public:
  StateStore() { makeTable(64); }

  /// The string's number, and whether it is new.
  std::pair<uint32_t, bool> intern(StringRef bytes) {
    StateKey key(bytes);
    return intern(key, key.hash(), bytes.size());
  }

  /// `hash` is that of `key`. `length` is that of the string before any
  /// packing.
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

  /// A caller that knows its strings well ahead need not wait for memory.
  /// GCC drops a call that does nothing but prefetch, unless it is inlined.
  LLVM_ATTRIBUTE_ALWAYS_INLINE void prefetchSlots(uint32_t hash) const {
    __builtin_prefetch(&table[firstGroupOf(hash)]);
  }

  /// Stays valid as the store grows. Another thread may meanwhile ask for the
  /// strings that it knows of.
  StringRef operator[](uint32_t id) const { return keys[id].bytes(); }
  size_t size() const { return keys.size(); }

  size_t memoryUsed() const {
    return sizeof(uint32_t) * (size_t{mask} + 1) + sizeof(StateKey) * size() +
           longStrings.getBytesAllocated();
  }
  /// Stands in for `memoryUsed` where output depends on whether a search fits.
  /// The formula must therefore never change, whatever the layout.
  size_t frozenSize() const {
    return chargedBytes + 8 * (size_t{mask} + 1 + size());
  }

private:
  static constexpr uint32_t groupSize = 8;

  uint32_t firstGroupOf(uint32_t hash) const {
    return hash & mask & ~(groupSize - 1);
  }

  /// A bit for each slot of the group that is empty, or may be one for `hash`.
  unsigned candidatesIn(uint32_t group, uint32_t hash) const {
#ifdef __SSE2__
    auto inHalf = [&](uint32_t first) {
      __m128i slots =
          _mm_load_si128(reinterpret_cast<__m128i *>(&table[first]));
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
      bits |=
          unsigned{table[group + i] == 0 || (table[group + i] ^ hash) <= mask}
          << i;
    return bits;
#endif
  }

  /// The first slot on the way of `hash` that is empty, or has a number for
  /// which `isSought` holds.
  template <typename IsSought>
  LLVM_ATTRIBUTE_ALWAYS_INLINE uint32_t &probe(uint32_t hash,
                                               IsSought isSought) const {
    for (uint32_t group = firstGroupOf(hash);;
         group = (group + groupSize) & mask)
      for (unsigned bits = candidatesIn(group, hash); bits != 0;
           bits &= bits - 1)
        if (uint32_t &slot = table[group + std::countr_zero(bits)];
            slot == 0 || isSought((slot & mask) - 1))
          return slot;
  }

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

} // namespace rtmpi::sem

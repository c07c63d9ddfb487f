// A byte string in two words, which are quick to copy, hash and compare.
//
// A *short* string, as most packed states are, stands in the key itself: its
// bytes, then zeros, and last its length. The key of a long string holds the
// string's address, its hash and its length, with the highest bit set.

#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/Endian.h"

#include <bit>

namespace rtmpi::sem {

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

} // namespace rtmpi::sem

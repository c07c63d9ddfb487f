// Numbers distinct signatures from 1, in the order in which they first appear.

#pragma once

#include "Equivalence/Refinement/Graph.h"

namespace rtmpi::equiv::refinement {

/// Unlike a `DenseMap` it is emptied in constant time, which happens once for
/// every split.
class SignatureTable {
public:
  SignatureTable() { clear(); }

  void clear() {
    signatures.clear();
    signatures.append({});
    slots.assign(16, vacant);
  }

  uint32_t intern(ArrayRef<Arc> signature) {
    uint32_t &slot = findSlot(signature);
    if (slot != vacant)
      return slot;
    slot = signatures.size();
    signatures.append(signature);
    if (size_t{2} * signatures.size() > slots.size())
      grow();
    return signatures.size() - 1;
  }

  ArrayRef<Arc> operator[](uint32_t number) const { return signatures[number]; }
  /// One more than the highest number.
  uint32_t limit() const { return signatures.size(); }

private:
  static constexpr uint32_t vacant = 0;

  static uint64_t hash(ArrayRef<Arc> signature) {
    uint64_t value = 0;
    for (Arc edge : signature) {
      value = (value ^ edge.bits()) * 0x9E3779B97F4A7C15 + 1;
      value ^= value >> 32;
    }
    return value;
  }

  uint32_t &findSlot(ArrayRef<Arc> signature) {
    for (size_t probe = hash(signature);; ++probe) {
      uint32_t &slot = slots[probe & (slots.size() - 1)];
      if (slot == vacant || signatures[slot] == signature)
        return slot;
    }
  }

  void grow() {
    slots.assign(slots.size() * 4, vacant);
    for (uint32_t number = 1; number < limit(); ++number)
      findSlot(signatures[number]) = number;
  }

  Rows<Arc> signatures;
  std::vector<uint32_t> slots;
};

} // namespace rtmpi::equiv::refinement

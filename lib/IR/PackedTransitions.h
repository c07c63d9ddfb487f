// Transitions that are only going to be written, in about a third of the room.
//
// An `.aut` file starts with its counts, so none of it can be written before
// the search ends. Each state in turn is its number of transitions, and for
// each the label and the distance to the target, in LEB128.

#pragma once

#include "IR/Lts.h"

#include "llvm/Support/LEB128.h"

namespace rtmpi::lts {

class PackedTransitions {
public:
  /// Takes all those of the next state, starting from state 0.
  void addState(ArrayRef<Transition> outgoing);

  template <typename Visit>
  void forEach(Visit visit) const;

  size_t size() const { return count; }
  size_t memoryUsed() const { return byteCount; }

private:
  /// A state is never split between two.
  std::vector<std::vector<uint8_t>> chunks;
  size_t count = 0, byteCount = 0;
};

template <typename Visit>
void PackedTransitions::forEach(Visit visit) const {
  int64_t source = 0;
  for (const std::vector<uint8_t> &chunk : chunks) {
    const uint8_t *next = chunk.data();
    auto read = [&] {
      unsigned length = 0;
      int64_t number = llvm::decodeSLEB128(next, &length);
      next += length;
      return number;
    };
    for (; next != chunk.data() + chunk.size(); ++source) {
      for (int64_t left = read(); left > 0; --left) {
        LabelId label(read());
        visit(Transition{StateId(source), label, StateId(source + read())});
      }
    }
  }
}

} // namespace rtmpi::lts

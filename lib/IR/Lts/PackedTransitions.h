// Transitions that are only going to be written, in about a third of the room.
//
// An `.aut` file starts with its counts, so none of it can be written before
// the search ends. Each state in turn is its number of transitions, and for
// each the label and the distance to the target. A number of n bytes is n - 1
// zero bits, a one, and 7n bits with a sign, so a distance is read without a
// branch.
//
// Past some size the bytes move to a temporary file that has no name. What the
// file cannot take stays in memory.

#pragma once

#include "IR/Lts/Lts.h"
#include "Support/BlockArray.h"

#include "llvm/Support/Endian.h"

#include <bit>
#include <system_error>

namespace rtmpi::lts {

/// A transition without its source, in one word that is quick to sort.
class Arc {
public:
  Arc(LabelId label, StateId target)
      : bits(uint64_t{label.index()} << 32 | target.index()) {}

  LabelId label() const { return LabelId(bits >> 32); }
  StateId target() const { return StateId(bits & UINT32_MAX); }
  auto operator<=>(const Arc &) const = default;

private:
  uint64_t bits;
};

class PackedTransitions {
public:
  PackedTransitions() : PackedTransitions(16 << 20) {}
  explicit PackedTransitions(size_t bytesBeforeFile)
      : bytesBeforeFile(bytesBeforeFile) {}

  /// Takes all those of the next state, starting from state 0.
  void addState(ArrayRef<Arc> outgoing);

  /// The transitions are kept in parts, which threads may read at the same
  /// time.
  size_t partCount() const { return parts.size(); }
  /// Visits those of one part in order. Fails if the file cannot be read.
  template <typename Visit>
  std::error_code forEachIn(size_t position, Visit visit) const;

  size_t size() const { return count; }
  size_t memoryUsed() const { return byteCount - fileSize; }
  size_t bytesInFile() const { return fileSize; }

private:
  class File;

  /// A state is never split between two parts.
  struct Part {
    /// Null once they are in the file.
    Block<uint8_t> bytes;
    size_t size = 0, firstState = 0, offsetInFile = 0;
  };

  static int64_t readNumber(const uint8_t *&next) {
    uint64_t word = llvm::support::endian::read64le(next);
    unsigned size = std::countr_zero(word) + 1;
    next += size;
    return static_cast<int64_t>(word << (64 - 8 * size)) >> (64 - 7 * size);
  }

  void startPart(size_t room);
  void moveToFile();
  std::error_code readBack(const Part &part, Block<uint8_t> &bytes) const;

  size_t bytesBeforeFile;
  std::vector<Part> parts;
  std::shared_ptr<File> file;
  size_t partsInFile = 0, fileSize = 0, roomLeft = 0;
  size_t stateCount = 0, count = 0, byteCount = 0;
  bool hasFileFailed = false;
};

template <typename Visit>
std::error_code PackedTransitions::forEachIn(size_t position,
                                             Visit visit) const {
  const Part &part = parts[position];
  Block<uint8_t> copy;
  if (!part.bytes)
    if (std::error_code failure = readBack(part, copy))
      return failure;
  const uint8_t *next = (copy ? copy : part.bytes).get();
  const uint8_t *end = next + part.size;
  for (size_t source = part.firstState; next != end; ++source) {
    for (int64_t left = readNumber(next); left > 0; --left) {
      LabelId label(readNumber(next));
      visit({StateId(source), label, StateId(source + readNumber(next))});
    }
  }
  return {};
}

} // namespace rtmpi::lts

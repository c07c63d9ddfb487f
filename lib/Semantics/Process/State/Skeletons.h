// Packs a process state into the number of its skeleton and its visible names.
//
// The *skeleton* of a state is the state with a zero for each fixed or free
// name that takes one byte. No other byte of a state is zero. Skeletons are
// numbered from 1 until their table is full. A state with any other skeleton is
// packed as a 0 and its own bytes. A skeleton keeps its number or its lack of
// one, so two states are equal exactly if their packed forms are.
//
// The numbers depend on the timing of threads, so nothing may show them.

#pragma once

#include "Semantics/StateStore.h"

#include "llvm/Support/LEB128.h"

#include <memory>

namespace rtmpi::sem {

/// Each thread has its own copy of the table, and locks only to add to it.
class Skeletons {
public:
  static constexpr uint32_t none = 0;
  /// A longer state seldom shares its skeleton, and would soon fill the table.
  static constexpr size_t longest = 1000;

  struct Parts {
    uint32_t skeleton;
    /// A byte for each zero of the skeleton, or else the whole state.
    StringRef rest;
  };

  explicit Skeletons(size_t mostBytes);
  /// Gives the same numbers, on another thread.
  Skeletons fork() const { return Skeletons(shared); }

  bool isFull() const { return hasFilledUp; }
  /// Gives `none` if there is no room for it.
  uint32_t numberOf(StringRef skeleton);

  /// The results of these two are valid until the next call of either.
  Parts split(StringRef state);
  StringRef pack(StringRef state);

  static Parts partsOf(StringRef packed) {
    unsigned size = 0;
    uint32_t skeleton = llvm::decodeULEB128(packed.bytes_begin(), &size);
    return {skeleton, packed.drop_front(size)};
  }
  /// The result may point into either argument.
  StringRef unpack(StringRef packed, std::string &buffer);

  StringRef operator[](uint32_t skeleton) {
    if (skeleton > known.size())
      catchUp();
    return known[skeleton - 1];
  }

private:
  struct Shared;

  explicit Skeletons(std::shared_ptr<Shared> shared)
      : shared(std::move(shared)) {}
  void catchUp();

  std::shared_ptr<Shared> shared;
  StateStore known;
  bool hasFilledUp = false;
  SmallVector<char, 0> blanked, names, output;
};

} // namespace rtmpi::sem

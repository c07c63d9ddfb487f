// Packs a process state into the number of its shape and its visible names.
//
// The *shape* of a state is the state with a zero for each fixed or free name
// that takes one byte. No other byte of a state is zero. Shapes are numbered
// from 1 until their table is full. A state with any other shape is packed as a
// 0 and its own bytes. A shape keeps its number or its lack of one, so two
// states are equal exactly if their packed forms are.
//
// The numbers depend on the timing of threads, so nothing may show them.

#pragma once

#include "Semantics/StateStore.h"

#include "llvm/Support/LEB128.h"

#include <memory>

namespace rtmpi::sem {

/// Each thread has its own copy of the table, and locks only to add to it.
class Shapes {
public:
  static constexpr uint32_t none = 0;

  struct Parts {
    uint32_t shape;
    /// A byte for each zero of the shape, or else the whole state.
    StringRef rest;
  };

  explicit Shapes(size_t mostBytes);
  /// Gives the same numbers, on another thread.
  Shapes fork() const { return Shapes(shared); }

  /// The results of these two are valid until the next call of either.
  Parts split(StringRef state);
  StringRef pack(StringRef state);

  static Parts partsOf(StringRef packed) {
    unsigned size = 0;
    uint32_t shape = llvm::decodeULEB128(packed.bytes_begin(), &size);
    return {shape, packed.drop_front(size)};
  }
  /// The result may point into either argument.
  StringRef unpack(StringRef packed, std::string &buffer);

  StringRef operator[](uint32_t shape) {
    if (shape > known.size())
      catchUp();
    return known[shape - 1];
  }

private:
  struct Shared;

  explicit Shapes(std::shared_ptr<Shared> shared) : shared(std::move(shared)) {}
  uint32_t numberOf(StringRef shape);
  void catchUp();

  std::shared_ptr<Shared> shared;
  StateStore known;
  bool isFull = false;
  SmallVector<char, 0> blanked, names, output;
};

} // namespace rtmpi::sem

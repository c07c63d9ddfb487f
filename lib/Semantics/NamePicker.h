// Lets a caller that wants few instances of a label choose their names, where
// a system would otherwise go through every tuple.

#pragma once

#include "IR/ActionKind.h"
#include "Semantics/NameChoice.h"

namespace rtmpi::sem {

/// The label of a prefix or a rule, some of whose names are still to be chosen.
struct OpenLabel {
  ActionKind kind;
  size_t objectCount;
  /// To be filled in order. A new name takes the next free number.
  MutableArrayRef<Name> names;
  /// For each name, its first position in the label. The channel is at 0, and
  /// the objects start at 1.
  ArrayRef<uint32_t> places;
  uint32_t freeCount;
  /// False if the names up to that position break a guard.
  llvm::function_ref<bool(size_t)> accepts;
  /// Adds the steps for `names`, given how many free names are now in use.
  llvm::function_ref<bool(uint32_t)> addSteps;
  /// If set, gives for a position a range that holds all that `accepts` allows.
  llvm::function_ref<NameRange(size_t)> rangeAt = {};
};

/// Returns false as soon as `addSteps` does. Not for a universe with a pool.
using NamePicker = llvm::function_ref<bool(const OpenLabel &)>;

} // namespace rtmpi::sem

// The canonical form of a soup: its atoms in canonical order, with free and
// private names numbered as they appear.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/Process/Canonical/Traversal.h"
#include "Semantics/Step.h"

namespace rtmpi::sem {

class Canonicalizer {
public:
  /// Equal atoms must have been merged. Valid until the next call.
  Target canonicalize(const Soup &soup);
  /// Gives the canonical form only if the soup without its visible names
  /// already decides the order of the atoms.
  std::optional<Target> canonicalizeBySkeleton(const Soup &soup);
  /// The canonical order of a soup without free names, as positions in
  /// `chosen`. Its atoms are those nodes of `whole`.
  ArrayRef<uint32_t> order(const Traversal &whole, ArrayRef<uint32_t> chosen);

  /// This is set when ties may have decided which free name gets which number.
  /// The state is canonical even then, but `Target::names` is one of several.
  bool hasChosenFreeNames = false;

private:
  /// Returns whether it ordered all atoms, and else leaves some in `pending`.
  bool traverse();
  void traverseWhole(const Soup &soup);
  Target encode(const Soup &soup);

  Traversal traversal;
  SmallVector<uint32_t, 0> pending;
  Encoder encoder;
  /// Maps the slot of each name to its canonical name. A fixed name stands for
  /// one that is not yet assigned.
  SmallVector<Name, 0> newNames;
  SmallVector<Name, 0> freeNames;
};

} // namespace rtmpi::sem

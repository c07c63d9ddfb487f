// The four bisimilarities, under the names that mCRL2 gives them.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::equiv {

/// From the finest to the coarsest.
enum class Equivalence : uint8_t {
  Strong,
  DivergencePreserving,
  Branching,
  Weak,
};

constexpr StringRef equivalenceNames[] = {"bisim", "dpbranching-bisim",
                                          "branching-bisim", "weak-bisim"};

inline StringRef nameOf(Equivalence equivalence) {
  return equivalenceNames[static_cast<size_t>(equivalence)];
}

} // namespace rtmpi::equiv

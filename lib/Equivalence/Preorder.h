// The ways in which an implementation can refine a specification.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::equiv {

/// As in mCRL2. Under each, the implementation has only traces of the
/// specification, or under the last, traces after which that may diverge.
enum class Preorder : uint8_t {
  WeakTrace,
  /// Where it has no silent step, it also refuses only what the other may.
  WeakFailures,
  /// It also diverges only where the other may, and after that may do anything.
  FailuresDivergence,
};

constexpr StringRef preorderNames[] = {"weak-trace", "weak-failures",
                                       "failures-divergence"};

struct Refinement {
  Preorder preorder;
  /// Whether the right side must refine the left one too.
  bool isMutual = false;
};

} // namespace rtmpi::equiv

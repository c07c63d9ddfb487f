// The Equivalence library decides the four bisimilarities, which go by the
// names that mCRL2 gives them. It has two main entries. Reduce.h minimises a
// finite state space by partition refinement (the folder Refinement). Compare.h
// compares two systems for all names by a bisimulation game (the folder Game),
// and explains a difference by a trace or a formula (the folder Witness).
// The folder Proof has the provers for systems that no search can finish, and
// Orbits merges the states of a direct machine.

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

/// The ways in which an implementation can refine a specification, as in mCRL2.
/// Under each, it has only traces of the specification, or under the last,
/// traces after which that may diverge.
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

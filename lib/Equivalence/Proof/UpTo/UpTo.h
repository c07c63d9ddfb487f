// Proves two processes strongly bisimilar without listing their states, so that
// they may be infinite. A proof settles all four equivalences, and a failure
// settles nothing. docs/constructions/proofs-of-processes.md gives the
// argument.
//
// 1. Merge.h compiles both processes into one program.
// 2. Pairs.h holds a pair of states as two lists of components, and
//    Transitions.h gives their steps.
// 3. Splits.h derives a pair from smaller ones, where Cuts.h suggests.
// 4. Relation.h searches for a finite set of pairs that is closed under steps
//    and splits.

#pragma once

#include "Equivalence/Proof/ProofAttempt.h"
#include "IR/Pi/Pi.h"
#include "Support/Bounds.h"

namespace rtmpi::equiv {

/// Applies only if the processes are the same but for the spelling of bound
/// names and definitions. It takes nearly linear time, and knows no limit.
ProofAttempt proveIdentical(const pi::Module &left, const pi::Module &right);

/// Covers identical processes too. For others it gives up after `work`.
ProofAttempt proveUpToContext(const pi::Module &left, const pi::Module &right,
                              const Limits &limits,
                              uint64_t work = bounds::upToWork);

} // namespace rtmpi::equiv

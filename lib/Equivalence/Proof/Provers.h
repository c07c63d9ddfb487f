// The provers of this folder show systems equivalent that no search can finish.
// They never show a difference: that takes a witness, which the search finds.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Bounds.h"

#include <optional>

namespace rtmpi::equiv {

struct ProofAttempt {
  enum Outcome : uint8_t { NotApplicable, Failed, Proved };

  Outcome outcome = NotApplicable;
  /// After a proof this says how, as in "proved by …". After a failure it names
  /// the obligation that failed.
  std::string text;
};

/// A part of a prover, which stops at an obligation that it cannot meet.
struct Obligations {
  bool fail(const Twine &obligation) {
    failure = obligation.str();
    return false;
  }

  std::string failure = {};
};

/// Proves divergence-preserving branching bisimilarity, for all tapes. The
/// prover does not apply to a process that has no control. Nor does it report a
/// failure where there is no tape, as the search decides that case.
ProofAttempt proveMachine(const rtm::Machine &machine,
                          const pi::Module &process, Limits limits);

/// The names are constants of the tape's module.
struct TapeInterface {
  pi::NameId read, write, left, right;
  /// The blank symbol with its padding, such as `blank, pad, pad`. Its length
  /// is that of every symbol.
  SmallVector<pi::NameId> blank;
  /// Whether a tuple whose length is not 1 travels as in the core calculus:
  /// `x<a, b>` as `new w.x<w>.w<a>.w<b>`, and `x(a, b)` as `x(w).w(a).w(b)`.
  /// So `left` is then `left(w)`.
  bool abbreviatesTuples = false;
};

/// Returns nothing if `tape.init` is divergence-preserving branching bisimilar
/// to the abstract tape that starts blank and repeats
///
///   read<d...>.write(e...).(left + right)
///
/// Otherwise returns the obligation that failed, as a clause such as "the tape
/// gives a wrong symbol". That is no witness of a difference.
///
/// The symbols may hold any names. Definitions that `init` never calls do no
/// harm, but take time to compile.
std::optional<std::string> proveTape(const pi::Module &tape,
                                     const TapeInterface &interface,
                                     const Limits &limits);

/// Proves strong bisimilarity, for all tapes, of machines that differ only in
/// spellings, order, wildcards, dead rules or equivalent states.
ProofAttempt proveTables(const rtm::Machine &left, const rtm::Machine &right);

/// Proves divergence-preserving branching bisimilarity by a chain of those two
/// proofs: each process against one of `machines`, and these against each
/// other.
bool isProvedByTables(const pi::Module &left, const pi::Module &right,
                      ArrayRef<rtm::Machine> machines, const Limits &limits);

/// Applies only if the processes are the same but for the spelling of bound
/// names and definitions. It takes nearly linear time, and knows no limit.
ProofAttempt proveIdentical(const pi::Module &left, const pi::Module &right);

/// Proves strong bisimilarity, or gives up after `work`.
ProofAttempt proveUpToContext(const pi::Module &left, const pi::Module &right,
                              Limits limits, uint64_t work = bounds::upToWork);

} // namespace rtmpi::equiv

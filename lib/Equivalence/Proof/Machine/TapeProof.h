// Proves that a process behaves as a tape, for all lengths and contents.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Limits.h"

#include <optional>

namespace rtmpi::equiv {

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

} // namespace rtmpi::equiv

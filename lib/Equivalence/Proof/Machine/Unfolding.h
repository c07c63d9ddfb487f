// Replaces calls by the bodies of their definitions, which keeps a process
// structurally congruent. Each such body has binders of its own, so two names
// of the unfolded process are the same exactly if their indices are.

#pragma once

#include "IR/Pi/Pi.h"

#include "llvm/Support/Error.h"

namespace rtmpi::equiv::control {

/// Says that an obligation of the proof is not met.
Error unmet(const Twine &obligation);

/// A copy of a process whose calls are unfolded where they are looked at.
class Unfolding : public pi::Module {
public:
  explicit Unfolding(const pi::Module &process);

  /// Replaces the term by its unfolding while it is a call, and returns it.
  /// Once the process has grown too much, a call stays one.
  pi::Term open(pi::TermId id);
  /// Returns the operands of nested terms of that kind, without any `0`.
  std::vector<pi::TermId> operandsOf(pi::TermId root, pi::TermKind kind);

private:
  size_t mostTerms;
};

} // namespace rtmpi::equiv::control

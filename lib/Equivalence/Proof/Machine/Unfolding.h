// Copies terms, and replaces calls by the bodies of their definitions. Both
// keep a process structurally congruent. A copy has binders of its own, so two
// names of the unfolded process are the same exactly if their indices are.

#pragma once

#include "IR/Pi/Pi.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Error.h"

namespace rtmpi::equiv::control {

/// Says that an obligation of the proof is not met.
Error unmet(const Twine &obligation);

class TermCopier {
public:
  /// Returns what stands for a term in the copy, or an invalid index to have it
  /// copied.
  using Replacer = llvm::function_ref<pi::TermId(pi::TermId)>;

  /// The two modules may be the same.
  TermCopier(const pi::Module &from, pi::Module &to) : from(from), to(to) {}

  /// Gives each of `binders` a new binder as its image.
  SmallVector<pi::NameId> bind(ArrayRef<pi::NameId> binders);
  SmallVector<pi::NameId> imagesOf(ArrayRef<pi::NameId> names);
  pi::TermId copy(pi::TermId root, Replacer replace = nullptr);

  /// A constant needs no entry, as it keeps its spelling.
  llvm::DenseMap<pi::NameId, pi::NameId> images;
  /// A name that was met without an image. It makes the copy meaningless.
  pi::NameId stray;

private:
  pi::NameId imageOf(pi::NameId name);

  const pi::Module &from;
  pi::Module &to;
};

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

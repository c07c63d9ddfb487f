// Replaces calls by the bodies of their definitions, which keeps a process
// structurally congruent. Each such body has binders of its own, so two names
// of the unfolded process are the same exactly if their indices are.

#pragma once

#include "IR/Pi/PiCopy.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Error.h"

namespace rtmpi::equiv::control {

/// Says that an obligation of the proof is not met.
inline Error unmet(const Twine &obligation) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), obligation);
}

/// A copy of a process whose calls are unfolded where they are looked at.
class Unfolding : public pi::Module {
public:
  explicit Unfolding(const pi::Module &process)
      : Module(process), mostTerms(8 * process.terms.size() + 10'000) {}

  /// Replaces the term by its unfolding while it is a call, and returns it.
  /// Once the process has grown too much, a call stays one.
  pi::Term open(pi::TermId id) {
    while (terms[id].kind == pi::TermKind::Call && terms.size() < mostTerms) {
      const pi::Definition &callee = definitions[terms[id].callee];
      pi::TermCopier copier(*this, *this);
      for (auto [parameter, name] :
           llvm::zip(callee.parameters, terms[id].names))
        copier.images[parameter] = name;
      pi::TermId body = copier.copy(callee.body);
      terms[id] = terms[body];
    }
    return terms[id];
  }

  /// Returns the operands of nested terms of that kind, without any `0`.
  std::vector<pi::TermId> operandsOf(pi::TermId root, pi::TermKind kind) {
    std::vector<pi::TermId> operands;
    pi::walk(*this, root, [&](pi::TermId id) {
      pi::TermKind own = open(id).kind;
      if (own != kind && own != pi::TermKind::Nil)
        operands.push_back(id);
      return own == kind;
    });
    return operands;
  }

private:
  size_t mostTerms;
};

} // namespace rtmpi::equiv::control

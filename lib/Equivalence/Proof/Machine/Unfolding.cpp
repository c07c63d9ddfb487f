#include "Equivalence/Proof/Machine/Unfolding.h"

#include "IR/Pi/PiCopy.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using namespace rtmpi::pi;

Error equiv::control::unmet(const Twine &obligation) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), obligation);
}

Unfolding::Unfolding(const Module &process)
    : Module(process), mostTerms(8 * process.terms.size() + 10'000) {}

Term Unfolding::open(TermId id) {
  while (terms[id].kind == TermKind::Call && terms.size() < mostTerms) {
    const Definition &callee = definitions[terms[id].callee];
    TermCopier copier(*this, *this);
    for (auto [parameter, name] : llvm::zip(callee.parameters, terms[id].names))
      copier.images[parameter] = name;
    TermId body = copier.copy(callee.body);
    terms[id] = terms[body];
  }
  return terms[id];
}

std::vector<TermId> Unfolding::operandsOf(TermId root, TermKind kind) {
  std::vector<TermId> operands;
  walk(*this, root, [&](TermId id) {
    TermKind own = open(id).kind;
    if (own != kind && own != TermKind::Nil)
      operands.push_back(id);
    return own == kind;
  });
  return operands;
}

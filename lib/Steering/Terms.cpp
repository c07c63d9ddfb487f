#include "Steering/Terms.h"

#include "Support/FreshSpellings.h"
#include "Support/Limits.h"

using namespace rtmpi;
using namespace rtmpi::guess;

Error guess::termTooDeep() {
  return llvm::make_error<LimitError>(
      "the term is nested more than " + Twine(maxTermDepth) +
          " deep, which is too deep to steer the machine through",
      std::vector<std::string>{"every prefix and every operator counts"});
}

TermRef guess::makeTerm(Term term) {
  term.depth = 0;
  for (const Term *operand : {term.left.get(), term.right.get()})
    if (operand)
      term.depth = std::max(term.depth, operand->depth + 1);
  return std::make_shared<const Term>(std::move(term));
}

static bool hasChannel(const Term &term) {
  return term.kind == Term::Kind::Input || term.kind == Term::Kind::Output;
}

bool guess::isFreeIn(StringRef name, const Term &term) {
  if (hasChannel(term) && term.channel == name)
    return true;
  if ((hasChannel(term) || term.bindsName()) && term.name == name)
    return !term.bindsName();
  return (term.left && isFreeIn(name, *term.left)) ||
         (term.right && isFreeIn(name, *term.right));
}

Names guess::freeNames(const Term &term) {
  Names names = term.left ? freeNames(*term.left) : Names();
  if (term.right)
    names.merge(freeNames(*term.right));
  if (term.bindsName())
    names.erase(term.name);
  if (term.kind == Term::Kind::Output)
    names.insert(term.name);
  if (hasChannel(term))
    names.insert(term.channel);
  return names;
}

std::string guess::freshName(StringRef base, const Names &taken) {
  auto isTaken = [&](const std::string &name) { return taken.contains(name); };
  unsigned last = 1;
  return isTaken(base.str()) ? withNumber(base + "_", last, isTaken)
                             : base.str();
}

TermRef guess::substitute(const TermRef &term, const std::string &from,
                          const std::string &to) {
  if (!term || from == to)
    return term;
  Term result = *term;
  if (hasChannel(result) && result.channel == from)
    result.channel = to;
  if (result.kind == Term::Kind::Output && result.name == from)
    result.name = to;
  if (result.bindsName() && result.name == from)
    return makeTerm(std::move(result));
  if (result.bindsName() && result.name == to && isFreeIn(from, *result.left)) {
    Names taken = freeNames(*result.left);
    taken.insert(to);
    result.name = freshName(to, taken);
    result.left = substitute(result.left, to, result.name);
  }
  result.left = substitute(result.left, from, to);
  result.right = substitute(result.right, from, to);
  return makeTerm(std::move(result));
}

// The abbreviations of Luttik and Yang, section 2.3:
//
//   x<a, b>.P  is  new w.x<w>.w<a>.w<b>.P
//   x(a, b).P  is  x(w).w(a).w(b).P
//
// Their grammar has no restriction under a sum, so each one there moves up to
// the outermost `+`; binders are distinct, so none captures. Only one summand
// ever acts, so the outputs of a sum share their `w`. Linear in the process.

#include "Passes/LowerToCore/Stages.h"

#include <functional>

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

/// Builds `prefix` with its names passed one by one over `link`.
static TermId passOver(NameId link, const Term &prefix, Module &process) {
  auto add = prefix.bindsNames() ? &Module::input : &Module::output;
  TermId body = prefix.body();
  for (NameId name : llvm::reverse(prefix.names))
    body = std::invoke(add, process, link, name, body, prefix.loc);
  return std::invoke(add, process, prefix.channel, link, body, prefix.loc);
}

// This rebuilds the table of terms. Names keep their numbers.
void core::removeTuples(Module &process, FreshSpellings &spellings) {
  Module source;
  std::swap(source.terms, process.terms);
  std::string linkSpelling = spellings.take("w");
  IndexVector<TermId, bool> isSummand(source.terms.size());
  IndexVector<TermId, TermId> lowered(source.terms.size());
  // The restrictions to be put around an outermost sum.
  struct Lifted {
    SmallVector<NameId, 2> binders;
    NameId link;
  };
  SmallVector<Lifted> openSums;

  auto enter = [&](TermId id) {
    const Term &term = source[id];
    if (term.kind == TermKind::Sum && !isSummand[id])
      openSums.emplace_back();
    bool isLifted = term.kind == TermKind::Restrict && isSummand[id];
    if (isLifted)
      openSums.back().binders.append(term.names);
    for (TermId child : term.children)
      isSummand[child] = isLifted || term.kind == TermKind::Sum;
    return true;
  };
  auto lowerTuple = [&](const Term &prefix, bool inSum) {
    if (prefix.kind == TermKind::Output && inSum) {
      auto &[binders, link] = openSums.back();
      if (!link.isValid())
        link = binders.emplace_back(process.binder(linkSpelling));
      return passOver(link, prefix, process);
    }
    NameId link = process.binder(linkSpelling);
    TermId passing = passOver(link, prefix, process);
    return prefix.bindsNames() ? passing
                               : process.restrict(link, passing, prefix.loc);
  };
  auto lower = [&](TermId id) {
    Term term = source[id];
    for (TermId &child : term.children)
      child = lowered[child];
    if (term.channel.isValid() && term.names.size() != 1)
      return lowerTuple(term, isSummand[id]);
    if (term.kind == TermKind::Restrict && isSummand[id])
      return term.body();
    TermId copy = process.terms.add(std::move(term));
    if (source[id].kind == TermKind::Sum && !isSummand[id])
      return process.restrict(openSums.pop_back_val().binders, copy);
    return copy;
  };
  walk(source, process.init, enter,
       [&](TermId id) { lowered[id] = lower(id); });
  process.init = lowered[process.init];
}

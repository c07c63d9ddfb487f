// The abbreviations of Luttik and Yang, section 2.3:
//
//   x<a, b>.P  is  new w.x<w>.w<a>.w<b>.P
//   x(a, b).P  is  x(w).w(a).w(b).P
//
// Their grammar has no restriction under a sum, so each one there moves up to
// the outermost `+`; binders are distinct, so none captures. Only one summand
// ever acts, so the outputs of a sum share their `w`. Linear in the process.

#include "Passes/LowerToCore/Stages.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

namespace {

/// The restrictions to be put around an outermost sum.
struct Lifted {
  SmallVector<NameId, 2> binders;
  NameId link;
};

/// Rebuilds the table of terms. Names keep their numbers.
class TupleRemover {
public:
  TupleRemover(Module &process, std::string linkSpelling)
      : result(process), linkSpelling(std::move(linkSpelling)),
        isSummand(process.terms.size()), lowered(process.terms.size()) {
    std::swap(source.terms, process.terms);
  }

  void run();

private:
  bool isOutermostSum(TermId id) const {
    return source[id].kind == TermKind::Sum && !isSummand[id];
  }
  void enter(TermId id);
  NameId sharedLink();
  TermId lowerInput(const Term &input, TermId body);
  TermId lowerOutput(const Term &output, TermId body, bool inSum);
  TermId lower(TermId id);

  Module source;
  Module &result;
  const std::string linkSpelling;
  IndexVector<TermId, bool> isSummand;
  IndexVector<TermId, TermId> lowered;
  SmallVector<Lifted> openSums;
};

} // namespace

void TupleRemover::enter(TermId id) {
  const Term &term = source[id];
  if (isOutermostSum(id))
    openSums.emplace_back();
  bool isLifted = term.kind == TermKind::Restrict && isSummand[id];
  if (isLifted)
    openSums.back().binders.append(term.names);
  for (TermId child : term.children)
    isSummand[child] = isLifted || term.kind == TermKind::Sum;
}

NameId TupleRemover::sharedLink() {
  Lifted &lifted = openSums.back();
  if (!lifted.link.isValid()) {
    lifted.link = result.binder(linkSpelling);
    lifted.binders.push_back(lifted.link);
  }
  return lifted.link;
}

TermId TupleRemover::lowerInput(const Term &input, TermId body) {
  NameId link = result.binder(linkSpelling);
  for (NameId name : llvm::reverse(input.names))
    body = result.input(link, name, body, input.loc);
  return result.input(input.channel, link, body, input.loc);
}

TermId TupleRemover::lowerOutput(const Term &output, TermId body, bool inSum) {
  NameId link = inSum ? sharedLink() : result.binder(linkSpelling);
  for (NameId name : llvm::reverse(output.names))
    body = result.output(link, name, body, output.loc);
  body = result.output(output.channel, link, body, output.loc);
  return inSum ? body : result.restrict(link, body, output.loc);
}

TermId TupleRemover::lower(TermId id) {
  Term term = source[id];
  for (TermId &child : term.children)
    child = lowered[child];
  if (term.kind == TermKind::Input && term.names.size() != 1)
    return lowerInput(term, term.body());
  if (term.kind == TermKind::Output && term.names.size() != 1)
    return lowerOutput(term, term.body(), isSummand[id]);
  if (term.kind == TermKind::Restrict && isSummand[id])
    return term.body();
  TermId copy = result.terms.add(std::move(term));
  if (isOutermostSum(id))
    return result.restrict(openSums.pop_back_val().binders, copy);
  return copy;
}

void TupleRemover::run() {
  walk(
      source, result.init,
      [&](TermId id) {
        enter(id);
        return true;
      },
      [&](TermId id) { lowered[id] = lower(id); });
  result.init = lowered[result.init];
}

void core::removeTuples(Module &process, FreshSpellings &spellings) {
  TupleRemover(process, spellings.take("w")).run();
}

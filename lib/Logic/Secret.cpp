// A state has forgotten which `new` made each of its private names. So each
// secret `k` gets an *alarm* `k<k, …, k>` beside its scope, with more names
// than any other prefix has. Nothing in the process can receive the alarm, and
// it becomes a visible action exactly when `k` is extruded.

#include "Logic/Checker.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::logic;
using claim::Kind;

static pi::Module addAlarms(const pi::Module &process,
                            ArrayRef<pi::NameId> binders, size_t length) {
  llvm::DenseSet<pi::NameId> secrets(binders.begin(), binders.end());
  pi::Module result = process;
  result.terms = {};
  IndexVector<pi::TermId, pi::TermId> images;
  for (pi::Term term : process.terms) {
    for (pi::TermId &child : term.children)
      child = images[child];
    if (term.kind == pi::TermKind::Restrict) {
      for (pi::NameId name : term.names)
        if (secrets.contains(name))
          term.children.push_back(
              result.output(name, SmallVector<pi::NameId>(length, name),
                            result.nil(), term.loc));
      term.children = {result.parallel(term.children, term.loc)};
    }
    images.add(result.terms.add(std::move(term)));
  }
  for (pi::Definition &definition : result.definitions)
    definition.body = images[definition.body];
  result.init = images[process.init];
  return result;
}

Outcome logic::checkSecret(const pi::Module &process,
                           ArrayRef<pi::NameId> binders, Scope scope,
                           const Limits &limits) {
  size_t length = 1;
  for (const pi::Term &term : process.terms)
    if (term.isPrefix())
      length = std::max(length, term.names.size() + 1);
  claim::Formula formula;
  claim::NodeId alarm = formula.nodes.add(
      {Kind::Sends, {}, std::vector<claim::Item>(1 + length)});
  formula.root = formula.nodes.add({Kind::Never, {alarm}});
  if (scope.depth && *scope.depth < UINT_MAX)
    ++*scope.depth;

  pi::Module watched = addAlarms(process, binders, length);
  Outcome outcome = Checker(watched, {}, limits).check(formula, scope);
  outcome.reason.reset();
  // The alarm is the last line, since a shortest run raises it at once.
  if (outcome.story)
    outcome.story->lines.pop_back();
  return outcome;
}

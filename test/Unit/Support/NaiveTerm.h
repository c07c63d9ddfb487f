// π terms as immutable syntax trees.
//
// Substitution never captures: a binder is renamed to a name that has never
// been used before its scope is entered, and only such names, or free ones, are
// substituted.

#pragma once

#include "Unit/Support/NaiveState.h"

namespace rtmpi::test::naive {

struct Term;
using TermPtr = std::shared_ptr<const Term>;
using Terms = std::vector<TermPtr>;

/// The fields mean what they do in `pi::Term`.
struct Term {
  bool isPrefix() const { return kind == pi::TermKind::Tau || hasChannel(); }
  bool hasChannel() const {
    return kind == pi::TermKind::Input || kind == pi::TermKind::Output;
  }
  bool bindsNames() const {
    return kind == pi::TermKind::Input || kind == pi::TermKind::Restrict;
  }
  const TermPtr &body() const { return children.front(); }

  pi::TermKind kind = pi::TermKind::Nil;
  Name channel = 0;
  pi::DefinitionId callee;
  Names names;
  Terms children;
};

TermPtr compose(pi::TermKind kind, Terms children);
TermPtr restrict(const Names &binders, const TermPtr &body);

/// Replaces each free `from[i]` with `to[i]`, all at once.
TermPtr substitute(const TermPtr &term, const Names &from, const Names &to);
Names freeNames(const Term &term);
/// Whether a match or a mismatch lets its body run.
bool holds(const Term &test);

/// A module's definitions, and a supply of bound names.
class Program {
public:
  Program(const pi::Module &module, Constants &constants);

  TermPtr unfold(const Term &call) const;
  /// The body of a restriction, in which `binders` receives its new names.
  TermPtr open(const Term &restriction, Names &binders);

  /// Outside prefixes: unfolds calls, resolves matches, drops `0`, and writes
  /// the whole, each summand and each replicated term as `new ….(… | …)`.
  TermPtr standardForm(const TermPtr &term);

  TermPtr init;

private:
  void flatten(const TermPtr &term, Names &binders, Terms &components);
  void flattenSum(const Term &sum, Names &binders, Terms &components);

  struct Definition {
    Names parameters;
    TermPtr body;
  };
  IndexVector<pi::DefinitionId, Definition> definitions;
  Name lastBinder;
};

/// `State::key` for a standard form. Disregards the choice of bound names,
/// unused restrictions, and the order of components outside prefixes.
std::optional<Key> canonicalKey(const Term &standardForm, const Names &pinned);

} // namespace rtmpi::test::naive

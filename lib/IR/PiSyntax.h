// The concrete syntax of one π term, before it is broken into lines.

#pragma once

#include "IR/PiNaming.h"

namespace rtmpi::pi {

/// A list of names and the text around it: `a(` `x, y` `).`
struct Phrase {
  std::string open;
  SmallVector<StringRef, 4> names = {};
  std::string close = {};
  /// Follows each name but the last, and is itself followed by a space.
  StringRef separator = ",";

  void appendTo(std::string &text) const;
  size_t width() const;
};

class TermSyntax {
public:
  using CalleeSpeller = llvm::function_ref<StringRef(DefinitionId)>;

  /// Covers `root` and its subterms. Does not own `spellCallee`.
  TermSyntax(const Module &module, TermId root, ArrayRef<NameId> parameters,
             CalleeSpeller spellCallee)
      : module(module), spellings(spellNames(module, root, parameters)),
        spellCallee(spellCallee) {}

  /// `word(names)` and then `tail`; without parentheses if there are no names.
  Phrase application(StringRef word, ArrayRef<NameId> names,
                     StringRef tail) const;
  /// What a term writes before its children; nothing for `+` and `|`.
  Phrase head(const Term &term) const;
  /// The children that are written: a prefix leaves out its `0`.
  ArrayRef<TermId> shownChildren(const Term &term) const;
  /// Appends the term on one line.
  void append(TermId root, std::string &text) const;

  const Module &module;

private:
  StringRef spell(NameId name) const { return spellings.find(name)->second; }
  SmallVector<StringRef, 4> spell(ArrayRef<NameId> names) const;

  NameSpellings spellings;
  CalleeSpeller spellCallee;
};

/// `+` or `|`; empty for a term that is neither.
StringRef infixOperator(const Term &term);
bool needsParentheses(const Term &parent, const Term &child);

} // namespace rtmpi::pi

// The concrete syntax of one π term, before it is broken into lines.

#pragma once

#include "IR/Pi/PiNaming.h"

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

/// What brackets and line breaks need to know of a term. A link has at most one
/// child, and a conditional has its one or two branches.
enum class Form : uint8_t { Link, Replication, Sum, Parallel, Conditional };

/// How terms are written, whether a module holds them or a syntax tree.
class Notation {
public:
  virtual ~Notation() = default;

  virtual Form formOf(TermId term) const = 0;
  /// What a term writes before its children; nothing for `+` and `|`.
  virtual Phrase head(TermId term) const = 0;
  /// The children that are written: a prefix leaves out its `0`.
  virtual SmallVector<TermId, 2> shownChildren(TermId term) const = 0;
  virtual bool isParenthesised(TermId parent, TermId child) const;

  /// Appends the term on one line.
  void append(TermId root, std::string &text) const;
};

class TermSyntax final : public Notation {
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
  Form formOf(TermId term) const override;
  Phrase head(TermId id) const override;
  SmallVector<TermId, 2> shownChildren(TermId id) const override;

private:
  StringRef spell(NameId name) const { return spellings.find(name)->second; }
  SmallVector<StringRef, 4> spell(ArrayRef<NameId> names) const;

  const Module &module;
  NameSpellings spellings;
  CalleeSpeller spellCallee;
};

/// What stands between the children; empty if there cannot be two.
StringRef infixOperator(Form form);
bool needsParentheses(const Term &parent, const Term &child);

} // namespace rtmpi::pi

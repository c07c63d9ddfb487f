// The concrete syntax of one π term, before it is broken into lines.

#pragma once

#include "IR/Pi/Pi.h"

#include "llvm/ADT/DenseMap.h"

#include <string>
#include <vector>

namespace rtmpi::pi {

/// Returns the term on one line, for messages, comments and state maps. Binders
/// are renamed where their spelling would capture another name.
std::string toText(const Module &module, TermId term);

/// As written in source, with quotes where they are needed.
using NameSpellings = llvm::DenseMap<NameId, std::string>;

/// Covers `parameters` and every name under `root`. A constant keeps its
/// spelling, and so does a binder unless that would capture another name.
NameSpellings spellNames(const Module &module, TermId root,
                         ArrayRef<NameId> parameters = {});

/// Valid and distinct process words for a module's definitions.
std::vector<std::string> spellDefinitions(const Module &module);

/// Text, and the positions in it before which a line may end.
struct Phrase {
  Phrase(std::string text = {}) : text(std::move(text)) {}
  /// A list of names and the text around it: `a(` `x, y` `).`
  Phrase(std::string open, ArrayRef<StringRef> names, StringRef close,
         StringRef separator = ", ");

  std::string text;
  SmallVector<size_t, 4> breaks;
};

/// `word(names)` and then `tail`; without parentheses if there are no names.
Phrase application(std::string word, ArrayRef<StringRef> names, StringRef tail);

/// What brackets and line breaks need to know of a term. A link has at most one
/// child, and a conditional has its one or two branches.
enum class Form : uint8_t { Link, Replication, Sum, Parallel, Conditional };

/// What starts each child but the first; empty if there cannot be two.
StringRef infixOperator(Form form);

bool needsParentheses(const Term &parent, const Term &child);

/// How one term is written, whether a module holds it or a syntax tree.
struct Notation {
  /// What comes before the children; nothing for `+` and `|`.
  Phrase head;
  Form form;
  /// The children that are written: a prefix leaves out its `0`.
  SmallVector<TermId, 2> children;
  /// Asks for parentheses that precedence alone would not give.
  bool isEnclosed = false;
};

/// A term on one line, and where its subterms stand on that line.
struct Outline {
  struct Node {
    Form form;
    bool isParenthesised;
    /// These are positions on the line. The term includes its parentheses.
    size_t begin, headEnd, end = 0;
    /// The number of the first node that is not part of the term.
    size_t next = 0;
  };

  Outline(TermId root, llvm::function_ref<Notation(TermId)> notationOf);

  size_t width() const { return line.text.size(); }

  Phrase line;
  /// Each term comes before its children, and those are in order.
  std::vector<Node> nodes;
};

Outline outlineOf(const Module &module, TermId root,
                  const NameSpellings &spellings,
                  llvm::function_ref<StringRef(DefinitionId)> spellCallee);

} // namespace rtmpi::pi

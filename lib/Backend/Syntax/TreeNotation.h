// Shows the processes of a syntax tree to the layout of terms.

#pragma once

#include "Backend/Syntax/OperandText.h"

#include "llvm/ADT/StringSet.h"

namespace rtmpi::syntax {

/// The layout knows a node as the term with the same number.
inline pi::TermId asTerm(NodeId node) { return pi::TermId(node.index()); }

/// `for`, `equivalent` and `refines` count as prefixes of their processes.
class TreeNotation final : public pi::Notation {
public:
  explicit TreeNotation(const Tree &tree);

  pi::Form formOf(pi::TermId term) const override;
  pi::Phrase head(pi::TermId term) const override;
  SmallVector<pi::TermId, 2> shownChildren(pi::TermId term) const override;
  bool isParenthesised(pi::TermId parent, pi::TermId child) const override;

  /// Returns the `nodes` as a list between `open` and `close`.
  pi::Phrase list(const Twine &open, ArrayRef<NodeId> nodes,
                  const Twine &close) const;
  /// Returns `word(nodes)` between them; without parentheses if the `word` is
  /// the only one of its `operands`.
  pi::Phrase application(StringRef open, ArrayRef<NodeId> operands,
                         StringRef close) const;

private:
  void protectElse(NodeId then);
  std::string spell(NodeId node) const;
  pi::Phrase phrase(const Twine &open, const OperandText &text,
                    const Twine &close) const;

  const Tree &tree;
  /// Each `if` that would take the `else` of another, but for parentheses.
  IndexVector<NodeId, bool> isDangling;
  /// A phrase does not own its names. LLVM's `StringSaver` would bring in an
  /// arena that was compiled without the sanitizers, which then misreport.
  mutable llvm::StringSet<> names;
};

} // namespace rtmpi::syntax

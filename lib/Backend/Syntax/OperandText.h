// The text of all that is no process: names, values, conditions, formulas and
// paths.

#pragma once

#include "Backend/LineWriter.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::syntax {

/// The text is a row of pieces with a space between them, where a line may end.
/// Words stay as they were written, since quotes can change what one means.
class OperandText {
public:
  struct Piece {
    std::string text;
    /// A line ends at the least depth first.
    unsigned depth = 0;
    /// If a line ends before one such piece, it does before all of its depth.
    bool isAligned = false;
  };

  explicit OperandText(const Tree &tree) : tree(tree) {}

  OperandText &add(StringRef text);
  /// Adds names, values or sets, with commas between them.
  OperandText &addList(ArrayRef<NodeId> nodes, unsigned depth = 0);
  /// Adds a condition or a formula.
  OperandText &addFormula(NodeId node);
  /// Adds a space, at which a line may end.
  OperandText &addBreak(unsigned depth = 0, bool isAligned = false);

  /// Returns the text as a phrase, between `open` and `close`.
  pi::Phrase between(const Twine &open, const Twine &close) const;
  /// Returns the text on one line.
  std::string str() const;
  /// Writes it on as many lines as it needs. Further lines start at `indent`.
  void write(LineWriter &out, size_t indent) const;

private:
  /// Where a node stands.
  struct Place {
    /// What binds less tightly than this needs parentheses.
    unsigned precedence;
    unsigned depth;
    /// Whether no operator follows that a quantifier would take in.
    bool isLast = true;
  };

  void addNode(NodeId node, Place place);
  void addBare(NodeId node, Place place);
  void addInfix(NodeId node, const Infix &infix, Place place);
  void addPrefixed(NodeId node, Place place);
  void addPattern(NodeId node, unsigned depth);

  const Tree &tree;
  SmallVector<Piece, 4> row = {{}};
};

} // namespace rtmpi::syntax

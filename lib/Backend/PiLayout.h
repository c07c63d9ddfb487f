// Breaks a π term into lines.

#pragma once

#include "Backend/LineWriter.h"

namespace rtmpi::pi {

class TermLayout {
public:
  TermLayout(const Notation &syntax, TermId root, LineWriter &out);

  /// Returns the width of the whole term on one line.
  size_t width() const { return widths.lookup(root).whole; }
  /// Writes the term and its `ending`: on the current line if both fit, else
  /// below it.
  void write(StringRef ending = ";");

private:
  struct Widths {
    size_t whole = 0;
    /// The lead is the width of the start that is best kept on one line.
    size_t lead = 0;
  };

  /// A term to write, and the width of the brackets and `;` that follow it.
  struct Placement {
    TermId term;
    bool isParenthesised;
    size_t trail;
  };

  /// A group that is being written, an operand a line.
  struct OpenGroup {
    Placement placement;
    size_t operatorColumn;
    /// Each operand, after the term whose child it is.
    SmallVector<std::pair<TermId, TermId>> operands;
    size_t next = 0;
  };

  bool isGroup(TermId id) const;
  SmallVector<std::pair<TermId, TermId>> flatten(TermId group) const;
  void measure(TermId id);
  Placement place(TermId parent, TermId child, size_t trail) const;
  Widths widthsOf(Placement placement) const;
  bool writeOnOneLine(Placement placement);
  void writeChain(Placement placement, size_t indent);
  void openGroup(Placement placement);
  void continueGroup();
  void startBranch(TermId conditional, Placement branch, size_t indent);

  const Notation &syntax;
  TermId root;
  LineWriter &out;
  llvm::DenseMap<TermId, Widths> widths;
  std::vector<OpenGroup> groups;
};

} // namespace rtmpi::pi

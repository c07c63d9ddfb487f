// Writes the statements of a syntax tree.

#pragma once

#include "Backend/CommentWriter.h"
#include "Backend/Syntax/TreeNotation.h"

namespace rtmpi::syntax {

class StatementWriter {
public:
  StatementWriter(const Tree &tree, CommentWriter &around, LineWriter &out)
      : tree(tree), notation(tree), around(around), out(out) {}

  void write(NodeId statement, const StatementComments &comments);

private:
  pi::Phrase headOf(NodeId statement) const;
  OperandText textOfClaim(NodeId claim) const;
  OperandText textOfScope(ArrayRef<NodeId> parts) const;
  void start(size_t width, const StatementComments &comments);
  void writeAssertion(NodeId assertion, const StatementComments &comments);

  const Tree &tree;
  TreeNotation notation;
  CommentWriter &around;
  LineWriter &out;
};

} // namespace rtmpi::syntax

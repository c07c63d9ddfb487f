// Writes the statements of a syntax tree. TreeNotation.cpp has their processes.

#pragma once

#include "Backend/CommentWriter.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::syntax {

void writeStatement(const Tree &tree, NodeId statement,
                    const StatementComments &comments, CommentWriter &out);

/// `for`, `equivalent` and `refines` count as prefixes of their processes.
pi::Outline outlineOf(const Tree &tree, NodeId process);

/// Returns `word(nodes)` between `open` and `close`; without parentheses if the
/// `word` is the only one of its `operands`.
pi::Phrase application(const Tree &tree, const Twine &open,
                       ArrayRef<NodeId> operands, StringRef close);

} // namespace rtmpi::syntax

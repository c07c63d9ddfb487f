// Writes the statements of a syntax tree.

#pragma once

#include "Backend/CommentWriter.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::syntax {

void writeStatement(const Tree &tree, NodeId statement,
                    const StatementComments &comments, CommentWriter &out);

} // namespace rtmpi::syntax

// The comments of a source file, by the statements where they stood. They are
// kept apart from processes and machines, because only tidying wants them.

#pragma once

#include "Support/LLVM.h"

#include <string>
#include <vector>

namespace rtmpi {

/// Whole comments in our own syntax, with their markers. An empty one stands
/// for a blank line.
using CommentLines = std::vector<std::string>;

struct StatementComments {
  /// Those before the statement, and then those inside it.
  CommentLines above;
  /// What follows the statement on its last line.
  std::string trailing;
};

struct Comments {
  struct Statement {
    /// A piece of the source buffer, which the IR's locations point into.
    StringRef text;
    bool declaresNames = false;
    StatementComments comments = {};
  };

  CommentLines header;
  /// In source order: the first statement, and those that have a comment or a
  /// blank line.
  std::vector<Statement> statements;
  CommentLines footer;
};

} // namespace rtmpi

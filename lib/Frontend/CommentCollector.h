// Finds the comments between the tokens of a file, and gives each to a
// statement.

#pragma once

#include "IR/Syntax/Comments.h"

namespace rtmpi::frontend {

/// All that lies between the pieces it is given is spacing or a comment, so it
/// cannot lose a comment that a grammar accepts.
class CommentCollector {
public:
  explicit CommentCollector(StringRef text) : rest(text) {}

  /// These two are called in source order, with pieces of the text.
  void addStatement(ArrayRef<StringRef> tokens);
  /// A command has no counterpart in our syntax, so it becomes a comment.
  void addCommand(StringRef command);

  /// Gives nothing, not even blank lines, if the text has no comment.
  Comments finish();

private:
  struct Piece {
    /// The comment is rewritten in rtmpi's syntax.
    std::string comment;
    /// The number of line breaks since the previous token or comment.
    unsigned lineEnds;
  };

  void scanTo(const char *end);
  void add(std::string comment);
  void closeStatement(bool isNextOnSameLine);
  CommentLines takeLines();

  StringRef rest;
  /// The comments that are not placed yet, and the line ends after them.
  std::vector<Piece> pieces;
  unsigned lineEnds = 0;
  bool hasComment = false;
  Comments result;
};

} // namespace rtmpi::frontend

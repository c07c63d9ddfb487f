// Cuts a file of ABC or the Mobility Workbench into statements.

#pragma once

#include "Support/LLVM.h"

#include <optional>

namespace rtmpi::frontend {

struct AgentStatement {
  enum class Kind : uint8_t {
    Definition,
    Push,
    Pop,
    Clear,
    Reset,
    Load,
    /// A command, or an answer to one, that changes no definition.
    Query,
    Unknown
  };

  Kind kind;
  /// The first token, and all from there to the last.
  StringRef head, text;
};

/// A command ends with its line, unless a backslash or an open parenthesis
/// continues that. A definition runs on to the next one, or to a line that
/// starts a command.
class AgentSplitter {
public:
  static constexpr unsigned maxCommentNesting = 100;

  explicit AgentSplitter(StringRef text) : rest(text) { advance(); }

  /// Gives nothing at the end of the text, or once a comment is faulty.
  std::optional<AgentStatement> next();

  /// The `(*` that is never closed, or is nested too deep. Else empty.
  StringRef unclosedComment, deepComment;
  /// Comments nest up to the first that would then never end, which is this.
  StringRef firstFlatComment;
  /// A later `*)` outside all comments, which the lexer might pair up wrongly.
  StringRef strayEnd;

private:
  void advance();
  void skipComment();
  bool skipCComment();
  StringRef peek() const;
  bool isAtDefinition() const;
  bool isAtCommand() const;
  bool areParenthesesClosed(int open);
  bool continues(AgentStatement::Kind kind, int openParentheses);

  /// The next token, which is empty at the end, the one before it, and the text
  /// after it.
  StringRef token, previous, rest;
  bool isFirstOnLine = false;
  /// A command's operands are not checked, so `/*` may be among them.
  bool isInQuery = false;
  /// Where the last search for closing parentheses ended, counted from the end
  /// of the text, and what it found.
  size_t searchedTo = SIZE_MAX;
  bool foundClosing = false;
  /// Cleared once a search for `*/` has failed, so that none is repeated.
  bool mayCloseCComment = true;
};

} // namespace rtmpi::frontend

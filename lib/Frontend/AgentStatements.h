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

/// A command ends with its line, unless a backslash continues that. A
/// definition runs on to the next `agent`, or to a line that starts a command.
class AgentSplitter {
public:
  static constexpr unsigned maxCommentNesting = 100;

  explicit AgentSplitter(StringRef text) : rest(text) { advance(); }

  /// Gives nothing at the end of the text, or once a comment is faulty.
  std::optional<AgentStatement> next();

  /// The `(*` that is never closed, or is nested too deep. Else empty.
  StringRef unclosedComment, deepComment;

private:
  void advance();
  void skipComment();
  bool continues(AgentStatement::Kind kind, StringRef previous) const;

  /// The next token, empty at the end, and the text after it.
  StringRef token, rest;
  bool isFirstOnLine = false;
};

/// Whether `text` has a definition with only commands before it, and cannot be
/// a valid file of another language.
bool looksLikeAgents(StringRef text);

} // namespace rtmpi::frontend

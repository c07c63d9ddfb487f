// Cuts a file of ABC or the Mobility Workbench into statements.

#pragma once

#include "Frontend/Dialect.h"

namespace rtmpi::frontend {

struct AgentStatement {
  /// A query is a command, or an answer to one, that changes no definition.
  enum Kind : uint8_t { Definition, Command, Query, Unknown } kind;
  /// The first token, and all from there to the last.
  StringRef head, text;
};

/// Gives the statements to `read`, until that gives false or a comment is
/// faulty. Such a comment is reported. Returns whether the text was read whole.
bool splitAgents(StringRef text, Diagnostics &diagnostics,
                 llvm::function_ref<bool(const AgentStatement &)> read);

} // namespace rtmpi::frontend

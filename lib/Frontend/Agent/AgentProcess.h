// Builds the syntax tree of a process of ABC or the Mobility Workbench.

#pragma once

#include "llvm/ADT/StringMap.h"

#include "Frontend/Antlr/StatementParser.h"

#include "AgentParser.h"

namespace rtmpi::frontend {

/// The names that ABC's `push` makes leading parameters and arguments.
class PushedNames {
public:
  size_t size() const { return entries.size(); }
  void push(StringRef name) { entries.push_back({name, pushCount++}); }
  void pop(size_t count) { entries.pop_back_n(count); }

  void define(StringRef agent) { pushCountAt[agent] = pushCount; }

  /// Returns the names that have stayed pushed since `agent` was defined, or
  /// all if its definition is still to come.
  SmallVector<StringRef> namesFor(StringRef agent) const {
    auto defined = pushCountAt.find(agent);
    size_t limit = defined == pushCountAt.end() ? pushCount : defined->second;
    SmallVector<StringRef> names;
    for (size_t i = 0; i < size() && entries[i].serial < limit; ++i)
      names.push_back(entries[i].name);
    return names;
  }

private:
  struct Entry {
    StringRef name;
    size_t serial;
  };

  SmallVector<Entry> entries;
  size_t pushCount = 0;
  llvm::StringMap<size_t> pushCountAt;
};

syntax::NodeId readAgent(const grammar::AgentParser::ProcessContext &process,
                         const PushedNames &pushed, syntax::Tree &tree,
                         Diagnostics &diagnostics);
syntax::NodeId
readAgent(const grammar::AgentParser::DefinitionContext &definition,
          const PushedNames &pushed, syntax::Tree &tree,
          Diagnostics &diagnostics);

} // namespace rtmpi::frontend

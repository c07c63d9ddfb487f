// Says what each word means at the place that a walk through a process has
// reached.

#pragma once

#include "Frontend/Process/Value.h"
#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"
#include "Support/Excerpt.h"

namespace rtmpi::frontend {

/// What has given a word its meaning. An index variable stands for a value.
enum class Binding : uint8_t {
  None,
  Variable,
  Received,
  Private,
  Parameter,
  Captured
};

struct Meaning {
  Binding binding = Binding::None;
  SMLoc loc = {};
  pi::NameId name = {};
  const Value *value = nullptr;
  /// The word is one of several `_` in an input, so nothing may use it.
  bool isAmbiguous = false;
};

class Scopes {
public:
  Meaning lookUp(StringRef spelling) const {
    size_t position = innermost.lookup(spelling);
    return position == 0 ? Meaning() : entries[position - 1].meaning;
  }

  Meaning &push(StringRef spelling, const Meaning &meaning) {
    size_t &position = innermost[spelling];
    entries.push_back({meaning, &position, position});
    position = entries.size();
    return entries.back().meaning;
  }

  /// Pushes a binder of the list that began when `size()` was `listStart`.
  Meaning &bind(StringRef spelling, Meaning meaning, size_t listStart,
                Diagnostics &diagnostics) {
    bool isRepeated = innermost.lookup(spelling) > listStart;
    meaning.isAmbiguous =
        isRepeated && meaning.binding == Binding::Received && spelling == "_";
    if (isRepeated && !meaning.isAmbiguous) {
      bool isInHead = meaning.binding == Binding::Parameter ||
                      meaning.binding == Binding::Variable;
      diagnostics.error(meaning.loc, (isInHead ? "duplicate parameter "
                                               : "duplicate binder ") +
                                         quoteExcerpt(spelling));
      diagnostics.note(lookUp(spelling).loc, "it is already bound here");
    }
    return push(spelling, meaning);
  }

  size_t size() const { return entries.size(); }
  void popTo(size_t count) {
    for (; entries.size() > count; entries.pop_back())
      *entries.back().position = entries.back().hidden;
  }

private:
  struct Entry {
    Meaning meaning;
    /// The spelling's slot in `innermost`, and what that held before.
    size_t *position, hidden;
  };

  std::vector<Entry> entries;
  /// The positions in `entries` count from 1.
  llvm::StringMap<size_t> innermost;
};

} // namespace rtmpi::frontend

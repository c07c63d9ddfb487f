// Turns the events of a YAML text into a tree. It resolves aliases and merge
// keys, and joins a list that is a key with commas, as the JavaScript of
// turingmachine.io does.

#pragma once

#include "Support/Diagnostics.h"

#include <deque>
#include <string>
#include <vector>

namespace rtmpi::frontend::tmio {

struct PlainValue {
  /// The value as JavaScript prints it: `9` for `0011`. A date depends on the
  /// browser's time zone, so its text only tells it from other values.
  std::string text;
  /// What a message calls the value if the site has changed it.
  StringRef noun = "a number";
};

struct Node;

struct Entry {
  const Node *key, *value;
};

struct Node {
  enum class Kind : uint8_t { Null, Scalar, List, Mapping };

  /// Returns the value of `key` in a mapping. It is null only without the key.
  const Node *find(StringRef key) const;

  Kind kind = Kind::Null;
  SMLoc loc;
  /// A scalar has a text, and the spelling that it has in its source.
  std::string text;
  StringRef spelling;
  /// A plain scalar has no quotes, so the site's value may not be its text.
  bool isPlain = false;
  PlainValue onSite;
  /// A key that was joined from a list keeps the list's items.
  std::vector<const Node *> items;
  /// No two entries have the same key.
  std::vector<Entry> entries;
};

/// Returns the root of the machine, or refuses. That of an exported file is the
/// document under `source code:`, whose locations point into the file too.
const Node &parseMachine(StringRef file, std::deque<Node> &nodes,
                         Diagnostics &diagnostics);

} // namespace rtmpi::frontend::tmio

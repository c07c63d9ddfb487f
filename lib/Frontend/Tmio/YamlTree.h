// Turns the events of a YAML text into a tree. It resolves aliases and merge
// keys, and joins a list that is a key with commas, as the JavaScript of
// turingmachine.io does.

#pragma once

#include "Frontend/Tmio/PlainScalar.h"
#include "Support/Diagnostics.h"

#include <deque>
#include <string>
#include <vector>

namespace rtmpi::frontend::tmio {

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

class YamlTree {
public:
  explicit YamlTree(Diagnostics &diagnostics) : diagnostics(diagnostics) {}

  /// Returns the root, or null after an error.
  const Node *parse(StringRef file);
  /// Does the same for a document in a scalar of the file. Its locations point
  /// into the file too.
  const Node *parseInside(const Node &scalar);

private:
  Diagnostics &diagnostics;
  std::deque<Node> nodes;
};

} // namespace rtmpi::frontend::tmio

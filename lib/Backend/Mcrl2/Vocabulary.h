// The names and actions that a specification or a state space uses.

#pragma once

#include "IR/Lts/Label.h"
#include "Support/FreshSpellings.h"

#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace rtmpi::mcrl2 {

/// Writes `text` and a newline, breaking it at spaces to stay within the
/// margin.
void writeWrapped(StringRef text, raw_ostream &out, unsigned hangingIndent = 7);

/// An action in three parts, such as `send`, `(a, fresh(b))` and
/// `: Name # Fresh`. A plain action has only the first.
struct LabelText {
  std::string head, arguments = {}, sorts = {};
};

struct Vocabulary {
  /// An identifier that is no other, and no word that mCRL2 reserves.
  std::string identifier(StringRef base);
  /// Adds the action of `label` to those that are declared, and spells it.
  LabelText add(const lts::Label &label);
  /// Whether some action has an object of the sort `Fresh`.
  bool extrudes() const;

  /// Declares the sorts `Name` and `Fresh`, and each name as a plain action
  /// too, so that a formula may mention one that never happens.
  void write(raw_ostream &out) const;

  /// The names are escaped already.
  std::vector<std::string> names;
  /// Whether an action is an output, its length, and which objects it extrudes.
  std::set<std::tuple<bool, size_t, std::vector<bool>>> signatures;
  bool hasTruncated = false;
  FreshSpellings spellings;
};

} // namespace rtmpi::mcrl2

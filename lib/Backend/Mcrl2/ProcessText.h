// What the writers of specifications share, to keep mCRL2 202607.0 working on
// large ones.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"

#include <map>

namespace rtmpi::mcrl2 {

/// `guard -> label . call`. Line breaks in `call` are kept if the whole is
/// long.
struct SummandText {
  std::string comment, guard;
  LabelText label;
  std::string call;
};

struct ProcessText {
  /// Gives each action with more than `mostWithout` summands an *alias* for
  /// every few of them, which `init` hides or renames. mcrl22lps merges all
  /// summands with the same action into one, and aliases keep them apart.
  void addAliases(size_t mostWithout, size_t summandsPerAlias,
                  FreshSpellings &spellings);
  void write(raw_ostream &out) const;

  /// From `proc` to `=`, in whole lines.
  std::string heading;
  std::vector<SummandText> summands;
  /// What follows `init`.
  std::string start;
  /// The key is their sorts.
  std::map<std::string, std::vector<std::string>> aliases;
};

} // namespace rtmpi::mcrl2

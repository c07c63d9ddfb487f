// A state together with what its free names are called.
//
// A name that a machine has chosen silently has no spelling until an action
// shows it. It may then turn out to be any name except those that the machine
// has held at the same time, so those are remembered when they are dropped.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/Step.h"
#include "Support/Index.h"

namespace rtmpi::sem {

/// A spelling that is not a constant's.
using WordId = Index<struct WordTag>;

struct Binding {
  /// The word is invalid while no action has shown the name.
  WordId word;
  /// While the name has no word, these are the dropped names that it cannot be,
  /// in ascending order.
  SmallVector<WordId, 0> excluded;

  bool operator==(const Binding &) const = default;
};

struct Situation {
  /// `names` are those of the step that leads to `target`.
  static Situation after(const Target &target, ArrayRef<Binding> names);

  bool operator==(const Situation &) const = default;
  /// Bytes that are equal exactly for equal situations.
  std::string key() const;
  static Situation decode(StringRef key);

  bool hasSpelling(Name name) const {
    return name.isFixed() ||
           (name.index() < names.size() && names[name.index()].word.isValid());
  }

  /// Whether a name is called `word`, or is known not to be.
  bool mentions(WordId word) const;

  std::string state;
  /// Each free name of the state has a binding here.
  std::vector<Binding> names;
};

/// Calls the name `index` by `word`, unless what is known rules that out.
bool bindName(std::vector<Binding> &names, uint32_t index, WordId word);

} // namespace rtmpi::sem

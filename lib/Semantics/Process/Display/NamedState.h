// A state of a process as a person follows it along a run.

#pragma once

#include "IR/Pi/Pi.h"
#include "Semantics/Process/State/Soup.h"

namespace rtmpi::sem {

/// Unlike a canonical state, it keeps its components in their places and its
/// private names in their spellings. It has no free names: those that actions
/// bring in are further fixed names.
struct NamedState {
  struct Private {
    /// What the restriction in the source calls the name. It is empty for the
    /// link of a scope.
    StringRef source = {};
    /// That word, or a variant if another live name had it first. It is empty
    /// for a name under `!`, which is only the pattern for live ones.
    std::string spelling = {};
  };

  Soup soup;
  std::vector<Private> privates;
};

} // namespace rtmpi::sem

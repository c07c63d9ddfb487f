// Searches over the terms that derivations lead to. Terms with the same
// `congruenceKey` count as one.

#pragma once

#include "Steering/Derivations.h"

namespace rtmpi::guess {

/// The first of `n1`, `n2`, … that is not taken.
std::string inventName(const Names &taken);

/// Steps that perform `actions`, with silent ones before any of them. Each
/// action must carry one name, or be silent. A search that fails gives a
/// `LimitError`.
Expected<Steps> findPath(const TermRef &start, ArrayRef<trace::Event> actions,
                         const Limits &limits);

struct Reached {
  TermRef term;
  /// The fewest visible actions that lead here.
  unsigned depth;
  /// What `steps` receive and extrude as a name that is not known yet.
  std::string newName = {};
  Steps steps = {};
};

/// The terms that fewer than `depth` visible actions lead to. Their inputs
/// receive `constants`, their free names, and a name that is not `reserved`.
Expected<std::vector<Reached>> findTerms(const TermRef &start, unsigned depth,
                                         const Names &constants,
                                         const Names &reserved,
                                         const Limits &limits);

} // namespace rtmpi::guess

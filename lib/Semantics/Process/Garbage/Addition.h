// Judges whether what a path adds to a state would pile up under the laws of
// `--garbage=drop`, if the path were taken again and again.
//
// Each round adds the same components up to renaming. A name of theirs is their
// *own* if the rest of the state does not hold it, so no later round can learn
// it. A component piles up if three things hold:
//
// 1. It stays live whatever follows. It offers `tau` or a visible action, or it
//    can meet a choice that is never used up: a replicated one, or an added
//    one. Where confluent steps are skipped, only a visible action counts,
//    since a silent step may become confluent in a later round.
// 2. No replication absorbs it. One that a later round makes has a namesake in
//    this round, and cannot hold the component's own names.
// 3. If it is replicated, it has an own name, or else its copies would merge.

#pragma once

#include "Semantics/Process/Code/Program.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

/// What a state holds beyond one of its ancestors.
struct Addition {
  /// Gives nothing if the ancestor is no part of the descendant, or if the
  /// `budget` runs out.
  static std::optional<Addition> find(const Soup &ancestor,
                                      const Soup &descendant, Budget &budget);

  Growth::Kind judge(const Program &program, InertSteps inertSteps) const;
  bool holdsPoolName(const Universe &universe) const;
  /// Whether the descendant holds the name apart from the addition too.
  bool isShared(Name name) const {
    return name.isFixed() || shared[name.slot()];
  }

  const Soup &whole;
  /// The same atoms as in `whole`, with lower counts.
  Soup added;
  std::vector<bool> shared;
};

} // namespace rtmpi::sem

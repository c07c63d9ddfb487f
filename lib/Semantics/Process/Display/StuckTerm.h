// Shows a state that has no step: its term, and where each component waits.

#pragma once

#include "IR/Snapshot.h"
#include "Semantics/Name.h"

#include <vector>

namespace rtmpi::sem {

struct Portrait;

/// A prefix that a component offers in vain.
struct Wait {
  SMLoc loc;
  /// The prefix without its continuation, in the names of the term.
  std::string prefix;
  /// The instance of the definition in which it stands, or `init`.
  std::string owner;
};

struct StuckComponent {
  /// A sum or a replication may offer several prefixes.
  std::vector<Wait> waits;
  uint32_t copies;
};

struct StuckTerm {
  /// The term. It has no lines if it is too long to help a reader.
  std::vector<std::string> lines;
  /// Missing if there are no lines.
  std::optional<Snapshot> picture;
  /// In the order of the source. A process that has terminated has none.
  std::vector<StuckComponent> components = {};
};

StuckTerm describeStuckTerm(Portrait portrait);

} // namespace rtmpi::sem

// Relates a machine to the classical one from which it was lowered, so that a
// run can be told in the original's terms.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::classical {

struct Origin {
  /// Each step of the original is one silent step from a state of its own. The
  /// lowering has added all other steps.
  bool isOwnState(rtm::TagId state) const { return state.index() < stateCount; }

  size_t stateCount = 0;
  /// `halt<S>` moves the head right and leads to a key of this map. The value
  /// is the state in which the original has halted.
  llvm::DenseMap<rtm::TagId, rtm::TagId> haltedIn;
  std::string blankSpelling;
};

} // namespace rtmpi::classical

// The one policy for trying a search again. Under `Garbage::Auto` a search
// keeps its garbage, and runs again without only if it stops and has met some.

#pragma once

#include "Semantics/Garbage.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include <optional>

namespace rtmpi::sem {

/// It is never given `Auto`, and fails only with a `LimitError`.
using GarbageSearch = llvm::function_ref<Error(Attempt)>;

struct Attempts {
  bool hasRetried() const { return fitsWithoutGarbage || second; }

  /// What stopped each search, and what the first knew about that.
  std::optional<LimitError> first, second;
  Setback setback;
  /// Whether a second search has finished.
  bool fitsWithoutGarbage = false;
};

Attempts attempt(Garbage garbage, GarbageSearch search);

/// Makes the attempts for a caller that can do without the result. If they drop
/// garbage, `garbage` becomes `Drop`, so that later searches do so at once.
void settleGarbage(Garbage &garbage, GarbageSearch search);

/// Makes the attempts for a caller that needs the result. A note says if they
/// drop garbage.
Error searchWith(Garbage garbage, Diagnostics &diagnostics,
                 GarbageSearch search);

} // namespace rtmpi::sem

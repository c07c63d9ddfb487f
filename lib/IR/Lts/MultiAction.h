// mCRL2 joins actions that happen at once with bars. Such a label is a
// multiset: `a|b` is `b|a`, but `a|a` is not `a`.

#pragma once

#include "IR/Lts/Lts.h"

#include <string>

namespace rtmpi::lts {

/// The actions of a label. A bar in a CADP offer, as in `G !a|b`, joins none.
SmallVector<StringRef> splitActions(StringRef label);

/// The result is equal for two labels exactly if they are the same but for the
/// order of the actions in a multi-action.
std::string sortActions(StringRef label);

/// Finds for each label the first that differs from it in that order at most.
/// The silent label stands alone, whatever its text.
IndexVector<LabelId, LabelId>
findFirstOrders(const StringTable<LabelId> &labels);

} // namespace rtmpi::lts

// Finds binders that seem meant to reach into the definitions called under
// them.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"

namespace rtmpi::frontend {

/// Warns of each binder over a call that leads to a constant of the same
/// spelling, as in `def Send = a<b>; init new a.Send;`. Also
/// warns of a `new` whose neighbour uses such a constant, as in
/// `new c.P(c) | Q(c)`. `module` must verify.
void warnOfMissedBinders(const pi::Module &module, Diagnostics &diagnostics);

} // namespace rtmpi::frontend

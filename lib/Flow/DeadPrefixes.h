// Warns of prefixes that can never fire, and of inputs `c(x : S)` to which the
// environment may send a name that is not in S.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"

namespace rtmpi::flow {

/// An alternative that is merely never chosen gets no warning, since a
/// definition often offers more than one use of it needs.
void warnOfDeadPrefixes(const pi::Module &module, Diagnostics &diagnostics);

} // namespace rtmpi::flow

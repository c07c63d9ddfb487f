// Unguarded recursion: the kind that means replication, and the part of the π
// verifier that refuses the rest.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"

namespace rtmpi::pi {

/// Rewrites each `P(x) = Q | P(x)` to `P(x) = !Q`. The call may also stand
/// under restrictions, since it mentions none of their names.
void replaceSelfCallsByReplication(Module &module);

/// Reports the cycles of calls that pass through no prefix. The module must be
/// well-formed otherwise.
bool verifyGuardedRecursion(const Module &module, Diagnostics &diagnostics);

} // namespace rtmpi::pi

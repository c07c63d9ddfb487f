// The part of the π verifier that looks for unguarded recursion.

#pragma once

#include "IR/Pi.h"
#include "Support/Diagnostics.h"

namespace rtmpi::pi {

/// Reports the cycles of calls that pass through no prefix. The module must be
/// well-formed otherwise.
bool verifyGuardedRecursion(const Module &module, Diagnostics &diagnostics);

} // namespace rtmpi::pi

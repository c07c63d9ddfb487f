// Turns a classical machine with several tapes into one with a single tape.

#pragma once

#include "IR/Classical/Classical.h"
#include "IR/Classical/ClassicalOrigin.h"

#include "llvm/Support/Error.h"

namespace rtmpi::classical {

/// The states keep their numbers, and so do the symbols, except that a blank of
/// the original becomes `origin.gap`. `origin` also learns the heads and the
/// own states. The word stays as it is, and must be written with gaps.
Error foldTapes(Machine &machine, Origin &origin);

} // namespace rtmpi::classical

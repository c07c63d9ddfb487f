// Looks for wrong results of whole commands, on a process or a machine.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::test {

/// Aborts if two results contradict each other. Returns whether `text` was a
/// model at all.
bool tryEngine(StringRef text);

} // namespace rtmpi::test

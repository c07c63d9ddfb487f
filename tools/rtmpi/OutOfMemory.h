// Ends the program in good order when an allocation fails.

#pragma once

#include "Support/Limits.h"

namespace rtmpi::tool {

/// Makes a failed allocation leave the outputs as they were, and exit with 3.
void handleOutOfMemory();

/// Makes allocations fail at `--max-memory`, with a message that says so.
void enforceMaxMemory(const Limits &limits);

} // namespace rtmpi::tool

// Ends the program in good order when it is out of memory.

#pragma once

#include "Support/Limits.h"

namespace rtmpi::tool {

/// Makes a failed allocation leave the outputs as they were, and exit with 3.
void handleOutOfMemory();

/// Does the same at `--max-memory`.
void enforceMaxMemory(const Limits &limits);

} // namespace rtmpi::tool

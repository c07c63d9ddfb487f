// Tells our two languages apart where no file name does.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::driver {

/// Each is true of every valid file of its language, and of none of the other.
bool looksLikeRtm(StringRef text);
bool looksLikePi(StringRef text);

} // namespace rtmpi::driver

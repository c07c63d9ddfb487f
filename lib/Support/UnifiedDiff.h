// The difference between two texts, in the form that `patch` applies.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi {

/// Writes nothing if the texts are equal.
void writeUnifiedDiff(StringRef path, StringRef before, StringRef after,
                      raw_ostream &out);

} // namespace rtmpi

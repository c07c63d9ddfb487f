// `--prune` for a source that is tidied without being expanded.

#pragma once

#include "Driver/Formats.h"

namespace rtmpi::driver {

/// Drops the definitions that no call in the text leads to, from `init` or from
/// an assertion. A library is left whole. The `surroundings` provide the
/// imported files, because those may call the definitions of `file`.
void pruneSyntax(syntax::File &file, const Format &format,
                 Surroundings &surroundings);

} // namespace rtmpi::driver

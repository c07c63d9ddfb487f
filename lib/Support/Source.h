// The one place where input files are read and decoded.

#pragma once

#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// Reads `path` (`-` is standard input), decodes it to UTF-8 with `\n` line
/// ends, and adds it to `diagnostics`, which owns the result.
std::optional<StringRef> loadSource(StringRef path, Diagnostics &diagnostics);

/// The same for bytes that are already in memory.
std::optional<StringRef> decodeSource(StringRef name, StringRef bytes,
                                      Diagnostics &diagnostics);

} // namespace rtmpi

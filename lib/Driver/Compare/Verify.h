// `--verify`: holds the text of a translation to what the translation promises.

#pragma once

#include "Driver/Routes.h"

namespace rtmpi::driver {

/// Reads `text`, the output in the format `to`, and checks that it keeps
/// `promise`. A note says what was proved. `path` is that of the input.
Error verifyOutput(StringRef path, const Promise &promise, const Format &to,
                   StringRef text, const TranslateOptions &options,
                   Diagnostics &diagnostics);

} // namespace rtmpi::driver

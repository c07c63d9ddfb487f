// The Make rule of `--depfile`.

#pragma once

#include "Support/LLVM.h"

#include <string>

namespace rtmpi::driver {

/// Says that `target` is made from `input` and the `others`. Only regular files
/// are named, because a stream would never look up to date.
Error writeDepfile(StringRef target, StringRef input,
                   ArrayRef<std::string> others, raw_ostream &out);

} // namespace rtmpi::driver

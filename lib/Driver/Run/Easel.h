// Where `rtmpi run` and `rtmpi check` put their drawings.

#pragma once

#include "IR/Snapshot.h"
#include "Support/LLVM.h"

#include "llvm/Support/Error.h"

#include <optional>

namespace rtmpi::driver {

struct Easel {
  /// Fails if a drawing at `path` would replace one of `inputs`, or if `path`
  /// has the extension of an image.
  Error check(StringRef path) const;
  /// Adds to `inputs`, and checks `file` against them all.
  Error protect(ArrayRef<std::string> paths);
  /// Replaces the file at `path` by the drawing, whole or not at all.
  Error draw(const Snapshot &snapshot, StringRef path) const;

  /// The value of `--draw`.
  std::optional<std::string> file;
  std::vector<std::string> inputs;
};

} // namespace rtmpi::driver

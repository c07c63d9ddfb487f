// Where the commands put their drawings and charts.

#pragma once

#include "IR/Snapshot.h"
#include "IR/Trace/Story.h"
#include "Support/LLVM.h"

#include "llvm/Support/Error.h"

#include <optional>

namespace rtmpi::driver {

struct Easel {
  /// Fails if a drawing at `path` would replace one of `inputs`, or if `path`
  /// has the extension of an image.
  Error check(StringRef path) const;
  /// Adds to `inputs`, and checks `file` and `chart` against them all.
  Error protect(ArrayRef<std::string> paths);
  /// Replaces the file at `path` by the drawing, whole or not at all.
  Error draw(const Snapshot &snapshot, StringRef path) const;
  /// Does the same for the file `chart`, if there is one.
  Error drawChart(const trace::Story &story, StringRef closingNote) const;

  /// The value of `--draw`.
  std::optional<std::string> file;
  std::vector<std::string> inputs;
  /// The value of `--chart`.
  std::optional<std::string> chart = {};
};

} // namespace rtmpi::driver

// The files that `translate` writes, or with `--check` only compares.

#pragma once

#include "Support/Diagnostics.h"
#include "Support/OutputFile.h"

#include <deque>

namespace rtmpi::driver {

class Outputs {
public:
  explicit Outputs(bool onlyChecks) : onlyChecks(onlyChecks) {}

  /// The stream lives as long as this.
  Expected<raw_ostream *> open(StringRef path);
  /// Replaces all of the files, or shows how they differ.
  Error commit(Diagnostics &diagnostics);

private:
  struct Held {
    explicit Held(StringRef path) : path(path) {}

    std::string path, text;
    llvm::raw_string_ostream stream{text};
  };

  Error check(Diagnostics &diagnostics);

  bool onlyChecks;
  std::vector<std::unique_ptr<OutputFile>> files;
  std::deque<Held> held;
};

/// Writes the Make rule that `target` is made from `input` and the `others`. It
/// names only regular files, because a stream would never look up to date.
Error writeDepfile(StringRef target, StringRef input,
                   ArrayRef<std::string> others, raw_ostream &out);

} // namespace rtmpi::driver

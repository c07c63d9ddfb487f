// An input file whose format is known, but which is not parsed yet.

#pragma once

#include "Driver/Formats.h"

namespace rtmpi::driver {

struct Input {
  /// `takesFrom` says whether `--from` could name this file's format.
  static Expected<Input> load(StringRef path, const Options &options,
                              Diagnostics &diagnostics, bool takesFrom = true);

  /// Commands use `Importer::read`, which also follows the imports.
  Expected<Artifact> parse(const Options &options,
                           Diagnostics &diagnostics) const {
    return stream ? format.scan(*stream, options, diagnostics)
                  : format.read(text, options, diagnostics);
  }

  std::string path;
  /// Empty if there is a `stream`, which can be parsed only once.
  StringRef text;
  const Format &format;
  std::shared_ptr<SourceStream> stream;
};

} // namespace rtmpi::driver

// An input file whose format is known, but which is not parsed yet.

#pragma once

#include "Driver/Formats.h"

namespace rtmpi::driver {

struct Input {
  static Expected<Input> load(StringRef path, const Options &options,
                              Diagnostics &diagnostics);

  Expected<Artifact> parse(const Options &options,
                           Diagnostics &diagnostics) const {
    return format.read(text, options, diagnostics);
  }

  StringRef text;
  const Format &format;
};

} // namespace rtmpi::driver

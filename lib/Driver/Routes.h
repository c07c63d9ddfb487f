// Which passes lead from one format to another.

#pragma once

#include "Driver/Formats.h"

#include <deque>

namespace rtmpi::driver {

struct Pass {
  /// For messages.
  StringRef name;
  Expected<Artifact> (*run)(const Artifact &input, const Options &options,
                            Diagnostics &diagnostics) = nullptr;
  /// Instead of `run`: changes the last stage in place.
  Error (*edit)(Artifact &stage, const Options &options,
                Diagnostics &diagnostics) = nullptr;
};

/// Every stage of a translation, input first: a later one may refer to an
/// earlier one.
using Stages = std::deque<Artifact>;

class Pipeline {
public:
  /// Refuses, or warns of, the options that none of its passes would use.
  static Expected<Pipeline> plan(const Format &from, const Format &to,
                                 const Options &options,
                                 Diagnostics &diagnostics);

  /// Verifies the result of each pass and adds it to `stages`.
  Error run(Stages &stages, const Options &options,
            Diagnostics &diagnostics) const;

private:
  SmallVector<const Pass *, 2> passes;
};

} // namespace rtmpi::driver

// Chooses and runs the passes that lead from one format to another.

#pragma once

#include "Driver/Formats.h"
#include "Driver/Passes.h"

namespace rtmpi::driver {

struct Pipeline {
  /// Chooses the passes. It refuses, or warns of, the options that none of them
  /// would use.
  static Expected<Pipeline> plan(const Format &from, const Format &to,
                                 const TranslateOptions &options,
                                 Diagnostics &diagnostics);

  /// Runs each pass and verifies the IR that it leaves. Returns what the passes
  /// promise together.
  Expected<Promise> run(Stages &stages, TranslateOptions options,
                        Diagnostics &diagnostics) const;

  SmallVector<const Pass *, 2> steps;
};

/// Adds to `stages`, which end in a process, the machine that `translate` makes
/// of it.
Error compileToMachine(Stages &stages, const Options &options,
                       Diagnostics &diagnostics);

} // namespace rtmpi::driver

// The part of `rtmpi compare` that `rtmpi test` shares.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Compare/VerdictText.h"
#include "Driver/Options.h"

namespace rtmpi::driver {

/// Records the question in `subject`, and may use up a side that is a state
/// space.
Expected<equiv::Comparison> compareParsed(Artifact &left, Artifact &right,
                                          const CompareOptions &options,
                                          Subject &subject);

} // namespace rtmpi::driver

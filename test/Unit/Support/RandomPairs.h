// Pairs of small sources that are equivalent, or only just not.

#pragma once

#include "Unit/Support/Random.h"

namespace rtmpi::test {

/// Stands between the two sources of a pair.
constexpr const char *pairSeparator = "\n// against\n";

std::string randomProcessPair(Random &random);
/// Tiny processes, of which the second tends to allow more than the first.
std::string randomLooserPair(Random &random);
/// Orbit-finite machines that keep their names in the control state.
std::string randomMachinePair(Random &random);

} // namespace rtmpi::test

// Models that mostly carry the names that they receive, and test only some.

#pragma once

#include "Unit/Support/RandomPairs.h"

namespace rtmpi::test {

/// The constants are `a`, `b` and `c`. The sides are often the same but for
/// laws, some of which fail only if two names are equal.
std::string randomCarrierPair(Random &random);
/// One side has a few more rules. Some use the tape, guess or extrude.
std::string randomCarrierMachinePair(Random &random);

/// One side of such a pair.
std::string randomCarrier(Random &random);
std::string randomCarrierMachine(Random &random);

} // namespace rtmpi::test

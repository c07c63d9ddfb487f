// Runs a property on seeded random inputs.
//
// RTMPI_SEED=N sets the seed of the first round; each round adds one.
// RTMPI_ROUNDS=N runs N times as many rounds.

#pragma once

#include "Unit/Support/Random.h"

#include "llvm/Support/Compiler.h"

#include <functional>

namespace rtmpi::test {

/// The sanitizers slow a property down twenty times, so there it has a tenth of
/// its rounds. That is too few to judge the variety of the inputs by.
constexpr bool hasAllRounds = LLVM_ADDRESS_SANITIZER_BUILD == 0;

/// The value of RTMPI_SEED or RTMPI_ROUNDS.
uint32_t setting(const char *variable);

/// What a round that did not fail is worth.
enum class Sample : uint8_t {
  /// Too large for the oracle: nothing was checked.
  Skipped,
  /// Checked, but with next to no behaviour.
  Trivial,
  /// Checked up to a depth.
  Bounded,
  Complete,
};

struct Rounds {
  unsigned count = 0;
  /// The test fails unless this share of the rounds is `Complete`...
  unsigned completePercent = 0;
  /// ...and this share is `Bounded`.
  unsigned boundedPercent = 0;
};

using Generator = std::function<std::string(Random &)>;

/// Stops at the first round that fails or throws, and prints its seed and
/// input.
void checkProperty(Rounds rounds, const Generator &generate,
                   const std::function<Sample(const std::string &)> &property);

} // namespace rtmpi::test

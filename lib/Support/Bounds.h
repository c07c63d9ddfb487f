// Every bound on work, by name. A `Bound` follows `--max-states`, and a plain
// number follows no option. docs/reference/limits.md lists those that users
// meet.

#pragma once

#include "Support/Limits.h"

namespace rtmpi {

/// A bound that grows in proportion to `--max-states`.
struct Bound {
  /// What a `--max-states` below the default does to it.
  enum Low : uint8_t { Shrinks, Stays };

  /// The value under the default `--max-states`.
  uint64_t usual;
  Low low = Shrinks;

  /// The value under `limits`. It is at least 1, and leaves room to add to it.
  uint64_t under(const Limits &limits) const;
  /// Says `what` happened, and which `--max-states` allows more.
  Error reached(const Twine &what, const Limits &limits) const;
};

namespace bounds {

// Searches.

/// The components that states may gain while they keep growing.
constexpr Bound gainedComponents{4000, Bound::Stays};
/// The rounds of growth that may yet become garbage, beyond one for each name.
constexpr Bound spareRounds{4, Bound::Stays};
/// The atoms that one state may bring out of replications and sums.
constexpr Bound scopeWork{100'000'000, Bound::Stays};
/// The search for a deadlock or a counterexample, once the states grow.
constexpr Bound workAfterGrowth{200'000'000};
/// The first states of a comparison, which it explores by visible depth.
constexpr Bound statesByDepth{2000};
/// The same for an assertion, and the combinations of a state, a place in its
/// formula and the values of its variables.
constexpr Bound checkedStatesByDepth{200'000}, productNodes{32'000'000};
/// Turning one formula into places.
constexpr Bound placesWork{4'000'000, Bound::Stays};
/// Exploring a side that is proved infinite, and the game on it.
constexpr Bound infiniteSideWork{16'000'000, Bound::Stays};
constexpr Bound infiniteSidePlay{4'000'000, Bound::Stays};
/// The atoms that one long run of a process's inert steps may pass over.
constexpr uint64_t inertRunWork = 50'000'000;
/// A refinement, once the sets of the specification's states seem to grow.
constexpr Bound growingSetsWork{20'000'000, Bound::Stays};

// Runs.

/// The search for a trace or for one random action.
constexpr Bound runWork{20'000'000};
/// One list of choices at the prompt.
constexpr Bound menuWork{500'000};
/// Silent steps of a machine in a row without a choice, and the cells visited.
constexpr Bound loneSteps{1'000'000'000};
constexpr Bound tapeCells{2'000'000};
/// The steps in which the guessing machine checks one guess.
constexpr Bound steeredSteps{20'000'000'000};
/// The signs of all its guesses, for each MiB of `--max-memory`.
constexpr uint64_t signsPerMiB = 25'000;
/// The names that one rule chooses, which takes quadratic time.
constexpr uint32_t chosenNames = 10'000;
/// A run of this many lone steps is suspected of never ending. The proof of
/// that is slow, so it gets more work only once the run reaches its limit.
constexpr uint64_t suspectSteps = 1 << 12, firstRunawayWork = 1 << 9,
                   lastRunawayWork = 1 << 18;

// Changing one of these changes what some translations write.

/// The search for a direct machine under `--strategy=auto`. Its work is the
/// bytes of the steps that it generates.
constexpr uint64_t autoStates = 100'000, autoMemoryMiB = 256,
                   autoWork = 64 << 20;
/// Merging the states of a direct machine, in moves built or compared.
constexpr uint64_t reductionWork = 500'000'000;
/// Finding what holds of the variables of a symbolic machine.
constexpr uint64_t factWork = 100'000'000;
/// The check for growth on the way to one state: a base, and more for its size.
constexpr uint64_t growthWork = 1 << 14, growthWorkPerByte = 16;
/// Unfolding one definition, to show its states as calls.
constexpr uint64_t shownCallWork = 4096;
/// The flow analysis: a base, and more for each term and name.
constexpr uint64_t flowWork = 1'000'000, flowWorkPerTerm = 50;

// These only decide when rtmpi gives up.

/// The size of a process in the core calculus, and of the sorts that are copied
/// for it: a base, and a multiple of the source.
constexpr uint64_t coreSize = 1'000'000, coreGrowth = 4;
/// The decision trees for the inputs of a machine.
constexpr uint64_t decisionWork = 20'000'000, decisionWorkPerStep = 1'000;
/// Making a structural specification.
constexpr uint64_t linearWork = 200'000'000;
/// The search for a trace that tells two sides apart, and each game in it.
constexpr uint64_t traceWork = 20'000'000, renamingPlay = 1'000'000;
/// The first search of a model that is compared with a file: a base, and more
/// for the size of the file.
constexpr uint64_t modestStates = 10'000, modestStatesPerState = 4,
                   modestMemoryMiB = 32, modestSizePerMiB = 2048;
/// The search for a bisimulation up to context, which then takes about 0.3 s.
constexpr uint64_t upToWork = 25'000'000;

} // namespace bounds
} // namespace rtmpi

// Compiles a process to a machine. Guess/Guess.h has a further strategy.

#pragma once

#include "Equivalence/Reduce.h"
#include "Support/Diagnostics.h"

namespace rtmpi {

/// An input either has a rule for each name that it may receive, or just one.
enum class NameHandling : uint8_t { Split, Symbolic };

/// Builds a machine without a tape, with one control state for each orbit of
/// process states. It is strongly bisimilar to `process`. Fails, with a
/// `LimitError`, if the process has too many orbits, or finding them takes more
/// than `mostWork`, as `Explorer` counts it.
Expected<rtm::Machine> compileDirect(const pi::Module &process,
                                     const Limits &limits,
                                     sem::Attempt attempt = {},
                                     uint64_t mostWork = UINT64_MAX,
                                     NameHandling names = NameHandling::Split);

struct ReducedMachine {
  rtm::Machine machine;
  size_t stateCount = 0;
  /// Whether it is certain that no two states are equivalent under a renaming,
  /// and that each parameter makes a difference.
  bool isLeast = false;
};

/// The direct machine, with the states that are equivalent up to a renaming
/// merged. `mostWork` bounds only the merging, which then does less. Without an
/// equivalence this is `compileDirect`.
Expected<ReducedMachine>
compileReduced(const pi::Module &process,
               std::optional<equiv::Equivalence> equivalence,
               const Limits &limits, sem::Attempt attempt = {},
               uint64_t mostWork = bounds::reductionWork,
               NameHandling names = NameHandling::Split);

/// Builds a machine that interprets the process on its tape, and is branching
/// bisimilar to `process`. Its table has a rule for each set of positions that
/// an output may extrude, so a very long tuple fails with a `LimitError`.
Expected<rtm::Machine> compileUniversal(const pi::Module &process,
                                        const Limits &limits);

/// The limits of a search whose failure only chooses another strategy.
Limits autoLimits(Limits limits);

/// Builds the direct machine if a fixed amount of work is enough for it, and
/// else the universal one, unless only the direct one fits the limits.
/// `isDirect` and a note say which it built. Garbage is dropped only if that is
/// asked for, so that a process keeps the machine that it has always had.
Expected<rtm::Machine> compileAuto(const pi::Module &process,
                                   const Limits &limits, sem::Garbage garbage,
                                   Diagnostics &diagnostics, bool &isDirect);

} // namespace rtmpi

// π→RTM without a tape: one control state for each orbit of process states.

#pragma once

#include "Equivalence/ReduceOrbits.h"
#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Semantics/Garbage.h"
#include "Support/Bounds.h"

namespace rtmpi {

/// An input either has a rule for each name that it may receive, or just one.
enum class NameHandling : uint8_t { Split, Symbolic };

/// The machine is strongly bisimilar to `process`. Fails, with a `LimitError`,
/// if the process has too many orbits, or finding them takes more than
/// `mostWork`, as `Explorer` counts it.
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
/// merged. `mostWork` bounds only the merging, which then does less.
Expected<ReducedMachine>
compileReduced(const pi::Module &process, equiv::Equivalence equivalence,
               const Limits &limits, sem::Attempt attempt = {},
               uint64_t mostWork = bounds::reductionWork,
               NameHandling names = NameHandling::Split);

} // namespace rtmpi

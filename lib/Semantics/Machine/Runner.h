// Runs a machine through its lone silent steps. A step is *lone* if exactly one
// rule applies and it chooses no name. If it is also silent, its source and its
// target are divergence-preserving branching bisimilar.
//
// 1. The cells that the head visits are copied into an array (FlatTape.h).
// 2. The rules for a state and a symbol are compiled into an operation on
//    registers when they are first needed (Dispatch.h).
// 3. A tight loop carries out operations until there is no lone silent step.
// 4. Cycles are found by Brent's method (BIT 20, 1980): the configuration is
//    remembered each time that the work has doubled, and later ones are
//    compared with it. A fingerprint that a step updates in constant time, and
//    that ignores where on the tape the head is, spares nearly all of those
//    comparisons.
// 5. The cells that have changed are stored again.

#pragma once

#include "Semantics/Machine/Dispatch.h"
#include "Semantics/Machine/FlatTape.h"
#include "Semantics/Machine/SilentRun.h"

namespace rtmpi::sem {

class Runner {
public:
  Runner(const RuleTable &table, const Universe &universe,
         ConfigurationStore &store, const Limits &limits,
         RunMonitor *monitor = nullptr,
         const classical::Origin *origin = nullptr);

  /// Advances `configuration`, for about `mostWork` steps at most. Its free
  /// names keep their numbers.
  SilentRun run(Configuration &configuration, uint64_t mostWork);

  /// Returns null if the configuration has no lone silent step.
  const CompiledRule *findLoneRule(const Configuration &configuration) {
    return dispatch.matchLoneRule(configuration.state, configuration.head);
  }

  size_t memoryUsed() const { return dispatch.memoryUsed(); }

private:
  struct Fingerprint {
    uint32_t state = UINT32_MAX;
    /// `sum` adds up the bits of the visited cells. `moment` does too, but
    /// multiplies each cell by its distance from the head.
    uint64_t sum = 0, moment = 0;

    void move(ptrdiff_t distance) { moment -= sum * distance; }
    bool operator==(const Fingerprint &) const = default;
  };
  struct Snapshot {
    TaggedNames state;
    FlatTape::Snapshot tape;

    bool operator==(const Snapshot &) const = default;
  };

  static Fingerprint fingerprintOf(const Snapshot &snapshot);
  SilentRun::End runToEnd(uint64_t mostWork);
  bool sprint(uint64_t until, Fingerprint watched);
  Operation &decide(uint32_t state, FlatCell cell);
  bool interpret();

  void setState(const TaggedNames &state);
  TaggedNames getState(uint32_t functor) const;

  const RuleTable &table;
  Dispatch dispatch;
  FlatTape tape;
  const uint64_t mostCells;
  Fingerprint current;
  uint64_t steps = 0, addedSteps = 0;
};

} // namespace rtmpi::sem

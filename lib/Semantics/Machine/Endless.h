// Two proofs that a machine goes on along its tape for ever.

#pragma once

#include "Semantics/Machine/Runner.h"

namespace rtmpi::sem {

/// Proves that a machine has infinitely many configurations.
///
/// A head that has only blanks ahead reads a blank at each move that way. So if
/// rules that always apply to a blank, and all move that way, form a cycle that
/// writes something, the machine can fill its tape for ever. Linear time.
class Filling {
public:
  /// Labels must not be limited to a pool.
  explicit Filling(const RuleTable &table);

  bool canStartAt(const Configuration &configuration) const;

private:
  /// These say of each state whether it is on such a cycle.
  std::vector<bool> leftwards, rightwards;
};

/// Follows at most `mostWork` steps from `start`. If it returns true, the lone
/// silent steps never end. It knows only rules without variables.
bool provesRunaway(const Configuration &start, uint64_t mostWork,
                   Runner &runner, ConfigurationStore &store);

} // namespace rtmpi::sem

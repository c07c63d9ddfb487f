// This is the test for "partial recurrence" of Lin and Rado (JACM 12, 1965).
//
// A configuration is at the frontier if the head's cell and all cells ahead are
// blank. Suppose that a run leads from one such configuration to another with
// the same state, no further back, and looks at most k cells behind its start.
// If the k cells behind the head are the same in both, the run repeats for
// ever.
//
// The first of the two, the anchor, is renewed each time that the steps have
// doubled. Steps and compared cells both count as work, so the cost is linear.

#include "Semantics/Machine/Runaway.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

/// Watches for a run that goes off in one direction.
struct Watch {
  bool recurs(const Configuration &now, uint64_t steps, uint64_t &work);
  bool agreesBehind(const Configuration &now, uint64_t &work) const;

  const ConfigurationStore &store;
  const TapeHalf Configuration::*ahead, Configuration::*behind;
  std::optional<Configuration> anchor = std::nullopt;
  /// These count cells ahead of the anchor: now, and at the least.
  int64_t distance = 0, leastDistance = 0;
  uint64_t renewal = 0;
};

} // namespace

bool Watch::agreesBehind(const Configuration &now, uint64_t &work) const {
  TapeHalf before = (*anchor).*behind, after = now.*behind;
  TaggedNames old, recent;
  for (int64_t cell = 0; cell > leastDistance; --cell, ++work) {
    store.pop(before, old);
    store.pop(after, recent);
    if (old != recent)
      return false;
  }
  return true;
}

bool Watch::recurs(const Configuration &now, uint64_t steps, uint64_t &work) {
  leastDistance = std::min(leastDistance, distance);
  if (now.head.functor != RuleTable::blank || (now.*ahead).top != 0)
    return false;
  if (anchor && distance >= 0 && anchor->state == now.state &&
      agreesBehind(now, work))
    return true;
  if (steps >= renewal) {
    anchor = now;
    distance = leastDistance = 0;
    renewal = 2 * steps;
  }
  return false;
}

bool sem::provesRunaway(const Configuration &start, uint64_t mostWork,
                        Runner &runner, ConfigurationStore &store) {
  Configuration now = start;
  Watch right{store, &Configuration::right, &Configuration::left};
  Watch left{store, &Configuration::left, &Configuration::right};
  for (uint64_t steps = 0, work = 0; work < mostWork; ++steps, ++work) {
    const CompiledRule *rule = runner.findLoneRule(now);
    if (!rule || rule->variableCount != 0)
      return false;
    if (right.recurs(now, steps, work) || left.recurs(now, steps, work))
      return true;
    now.state = rule->target;
    if (rule->write.functor.isValid())
      now.head = rule->write;
    store.moveHead(now, rule->move);
    int64_t move = rule->move == rtm::Move::Right ? 1 : -1;
    right.distance += move;
    left.distance -= move;
  }
  return false;
}

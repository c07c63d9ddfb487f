// Two proofs that a machine goes on along its tape for ever.

#include "Semantics/Machine/Runner.h"

#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// Whether the rule has an instance whichever names its state holds.
static bool alwaysApplies(const CompiledRule &rule) {
  auto choosesFreshName = [&](const CompiledGuard &guard) {
    return guard.kind == rtm::Guard::Kind::Fresh && guard.left.isFree() &&
           guard.left.index() >= rule.matchedCount;
  };
  return rule.matchedCount == rule.source.names.size() &&
         llvm::all_of(rule.guards, choosesFreshName);
}

std::vector<bool> sem::findFillingStates(const RuleTable &table,
                                         rtm::Move move) {
  uint32_t stateCount = table.stateFunctors.size();
  std::vector<SmallVector<const CompiledRule *, 1>> rulesOf(stateCount);
  for (FunctorId state : table.stateFunctors.ids())
    for (uint32_t position : table.rulesFor(state, RuleTable::blank))
      if (const CompiledRule &rule = table.rules[position];
          rule.move == move && alwaysApplies(rule))
        rulesOf[state.index()].push_back(&rule);
  Components cycles = findComponents(
      stateCount, [&](uint32_t state) { return rulesOf[state].size(); },
      [&](uint32_t state, uint32_t i) {
        return rulesOf[state][i]->target.functor.index();
      });

  std::vector<bool> writes(cycles.count), isOnCycle;
  for (uint32_t state = 0; state < stateCount; ++state)
    for (const CompiledRule *rule : rulesOf[state])
      if (cycles.of[rule->target.functor.index()] == cycles.of[state] &&
          rule->write.functor.isValid() &&
          rule->write.functor != RuleTable::blank)
        writes[cycles.of[state]] = true;
  for (uint32_t cycle : cycles.of)
    isOnCycle.push_back(writes[cycle]);
  return isOnCycle;
}

// What follows tests for Lin and Rado's "partial recurrence" (JACM 12, 1965).
//
// A configuration is at the frontier if the head's cell and all cells ahead are
// blank. Suppose that a run leads from one such configuration to another with
// the same state, no further back, and looks at most k cells behind its start.
// If the k cells behind the head are the same in both, the run repeats for
// ever.
//
// The first of the two, the anchor, is renewed each time that the steps have
// doubled. Steps and compared cells both count as work, so the cost is linear.

namespace {

/// Watches for a run that goes off in one direction.
struct Watch {
  bool recurs(const Configuration &now, uint64_t steps, uint64_t &work) {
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

  bool agreesBehind(const Configuration &now, uint64_t &work) const {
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

  const ConfigurationStore &store;
  const TapeHalf Configuration::*ahead, Configuration::*behind;
  std::optional<Configuration> anchor = std::nullopt;
  /// These count cells ahead of the anchor: now, and at the least.
  int64_t distance = 0, leastDistance = 0;
  uint64_t renewal = 0;
};

} // namespace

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

#include "Semantics/Machine/Filling.h"

#include "Support/Components.h"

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

static std::vector<bool> findCycles(const RuleTable &table, rtm::Move move) {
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

Filling::Filling(const RuleTable &table)
    : leftwards(findCycles(table, rtm::Move::Left)),
      rightwards(findCycles(table, rtm::Move::Right)) {}

bool Filling::canStartAt(const Configuration &configuration) const {
  size_t state = configuration.state.functor.index();
  return configuration.head.functor == RuleTable::blank &&
         ((configuration.left.top == 0 && leftwards[state]) ||
          (configuration.right.top == 0 && rightwards[state]));
}

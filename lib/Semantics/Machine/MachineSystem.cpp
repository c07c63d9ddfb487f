#include "Semantics/Machine/MachineSystem.h"

using namespace rtmpi;
using namespace rtmpi::sem;

MachineSystem::MachineSystem(const rtm::Machine &machine,
                             const Universe &universe, const Limits &limits)
    : System(universe, limits), table(machine, universe),
      matcher(table, universe), store(table) {}

Expected<std::string> MachineSystem::initialState() {
  Configuration initial;
  initial.state = table.initial;
  return store.encode(initial).state.str();
}

Error MachineSystem::findSteps(StringRef state, StepList &steps) {
  steps.clear();
  steps.freeCount = store.decode(state, source);
  bool poolHidesRule = false;
  for (uint32_t position :
       table.rulesFor(source.state.shape, source.head.shape)) {
    const CompiledRule &rule = table.rules[position];
    if (!matcher.match(rule, source.state.names, source.head.names))
      continue;
    size_t stepsBefore = steps.size();
    if (!matcher.forEachInstance(steps.freeCount, universe.hasPool(), [&] {
          addInstance(position, steps);
          return steps.fitsIn(limits);
        }))
      return memoryLimitReached(limits);
    if (steps.size() == stepsBefore && hasUnpooledInstance(steps.freeCount)) {
      poolHidesRule = true;
      steps.poolMayFakeDeadlock |= rule.label().extrudes();
    }
  }
  steps.poolMayFakeDeadlock |= poolHidesRule && steps.empty();
  return Error::success();
}

bool MachineSystem::hasUnpooledInstance(uint32_t freeCount) {
  return universe.hasPool() &&
         !matcher.forEachInstance(freeCount, /*labelsArePooled=*/false,
                                  [] { return false; });
}

void MachineSystem::addInstance(uint32_t position, StepList &steps) {
  const CompiledRule &rule = table.rules[position];
  target = source;
  matcher.instantiate(rule.target, target.state);
  if (rule.write.shape.isValid())
    matcher.instantiate(rule.write, target.head);
  bool movesLeft = rule.move == rtm::Move::Left;
  store.push(movesLeft ? target.right : target.left, target.head);
  store.pop(movesLeft ? target.left : target.right, target.head);

  objects.clear();
  for (Object object : rule.objects)
    objects.push_back({matcher[object.name], object.isExtruded});
  steps.add({{rule.kind, matcher[rule.channel], objects},
             store.encode(target),
             position});
}

std::string MachineSystem::describe(StringRef state, NameSpeller spell) {
  Configuration configuration;
  store.decode(state, configuration);
  std::string text = table.describeState(configuration.state, spell) + " :";
  std::vector<TaggedNames> left = store.unroll(configuration.left);
  for (const TaggedNames &symbol : llvm::reverse(left))
    text += " " + table.describeSymbol(symbol, spell);
  text += " [" + table.describeSymbol(configuration.head, spell) + "]";
  for (const TaggedNames &symbol : store.unroll(configuration.right))
    text += " " + table.describeSymbol(symbol, spell);
  return text;
}

std::string MachineSystem::describeSize(StringRef state) {
  Configuration configuration;
  store.decode(state, configuration);
  size_t length = store.unroll(configuration.left).size() + 1 +
                  store.unroll(configuration.right).size();
  return std::to_string(length) + (length == 1 ? " tape cell" : " tape cells");
}

SMLoc MachineSystem::locate(const Step &step) const {
  return table.machine.rules[step.origin].loc;
}

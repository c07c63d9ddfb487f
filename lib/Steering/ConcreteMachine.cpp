#include "Steering/ConcreteMachine.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using namespace rtmpi::sem;
using Cell = ConcreteMachine::Cell;

/// The user's limit on states does not bound the tape, as none are stored.
static constexpr Limits tapeLimits{.maxStates = UINT64_MAX};

/// Returns the first functor if the table has none with that tag and arity.
static FunctorId findFunctor(const IndexVector<FunctorId, Functor> &functors,
                             rtm::TagId tag, uint32_t arity) {
  for (FunctorId id : functors.ids())
    if (functors[id].tag == tag && functors[id].arity == arity)
      return id;
  return FunctorId(0);
}

ConcreteMachine::ConcreteMachine(const rtm::Machine &machine, StringRef stop)
    : monitor{machine.tags.find(stop), std::vector<bool>(machine.rules.size())},
      universe(ModelRef(machine)), table(machine, universe),
      matcher(table, universe), store(table) {
  for (uint32_t index = 0; index < universe.constantCount(); ++index)
    spellings.intern(universe.constantSpelling(Name::fixed(index)));
  forgetCompiledRules();
  reset();
}

void ConcreteMachine::forgetCompiledRules() {
  runner.emplace(table, universe, store, tapeLimits, &monitor);
}

void ConcreteMachine::reset() {
  current = {};
  current.state = table.initial;
}

void ConcreteMachine::place(StringRef tag, ArrayRef<Cell> cells) {
  const auto &tags = table.machine.tags;
  current = {};
  current.state.functor = findFunctor(table.stateFunctors, tags.find(tag), 0);
  for (const Cell &cell : cells) {
    TaggedNames symbol;
    if (cell.name)
      symbol.names.push_back(nameOf(*cell.name));
    symbol.functor = findFunctor(table.symbolFunctors, tags.find(cell.tag),
                                 symbol.names.size());
    store.push(current.left, symbol);
  }
}

bool ConcreteMachine::run(uint64_t maxSteps) {
  SilentRun result = runner->run(current, maxSteps);
  store.keepOnly(current);
  return result.end == SilentRun::End::Stopped;
}

std::vector<ConcreteMachine::Option>
ConcreteMachine::findOptions(StringRef chosen) {
  Name name = nameOf(chosen);
  ArrayRef<uint32_t> positions =
      table.rulesFor(current.state.functor, current.head.functor);
  std::vector<Option> options;
  options.reserve(positions.size());
  for (uint32_t position : positions) {
    const CompiledRule &rule = table.rules[position];
    if (!matcher.match(rule, current.state.names, current.head.names) ||
        !matcher.choose(name))
      continue;
    Option option{position,
                  {rule.kind},
                  {},
                  current.head,
                  rule.variableCount > rule.matchedCount};
    if (!option.action.isSilent())
      option.action.channel = spell(matcher[rule.channel]).str();
    for (auto [object, isExtruded] : rule.objects)
      option.action.objects.push_back(
          {spell(matcher[object]).str(), isExtruded});
    matcher.apply(option.target, option.written);
    options.push_back(std::move(option));
  }
  return options;
}

void ConcreteMachine::take(const Option &option) {
  monitor.hasFired[option.rule] = true;
  current.state = option.target;
  current.head = option.written;
  store.moveHead(current, table.rules[option.rule].move);
}

Cell ConcreteMachine::cellOf(const TaggedNames &symbol) const {
  StringRef tag = table.tagOfSymbol(symbol).value_or("");
  return symbol.names.empty() ? Cell{tag} : Cell{tag, spell(symbol.names[0])};
}

std::vector<Cell> ConcreteMachine::tape() const {
  std::vector<Cell> cells;
  for (const TaggedNames &symbol : store.contentsOf(current))
    cells.push_back(cellOf(symbol));
  return cells;
}

bool ConcreteMachine::isHeadBehindTape() const {
  TapeHalf left = current.left;
  TaggedNames neighbour;
  store.pop(left, neighbour);
  return neighbour.functor != RuleTable::blank &&
         current.head.functor == RuleTable::blank && current.right.top == 0;
}

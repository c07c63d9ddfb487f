#include "Semantics/Machine/Dispatch.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using Kind = Operation::Kind;

static constexpr size_t roomForRows = 16 << 20;
static constexpr size_t mostComparisons = 5;

Dispatch::Dispatch(const RuleTable &table, const Universe &universe,
                   RunMonitor *monitor, const classical::Origin *origin)
    : matcher(table, universe), table(table), monitor(monitor), origin(origin),

      rows(table.stateFunctors.size()) {
  for (Functor functor : table.stateFunctors)
    longestState = std::max(longestState, functor.arity);
  firstConstantRegister = firstStateRegister + 2 * longestState;
  registers.resize(firstConstantRegister);
  for (uint32_t constant = 0; constant < universe.constantCount(); ++constant)
    registers.push_back(Name::fixed(constant).bits());
}

Operation *Dispatch::allocate(size_t count) {
  auto *operations = arena.Allocate<Operation>(count);
  std::uninitialized_fill_n(operations, count, Operation());
  return operations;
}

Operation &Dispatch::find(uint32_t state, uint32_t symbol) {
  size_t length = table.symbolFunctors.size() + 1;
  if (arena.getBytesAllocated() + length * sizeof(Operation) > roomForRows)
    return sparse[{state, symbol}];
  rows[state] = allocate(length);
  return rows[state][symbol];
}

static bool isSilentAndDetermined(const CompiledRule &rule) {
  return rule.kind == ActionKind::Tau &&
         rule.variableCount == rule.matchedCount;
}

const CompiledRule *Dispatch::matchLoneRule(const TaggedNames &state,
                                            const TaggedNames &symbol) {
  if (monitor && table.stateFunctors[state.functor].tag == monitor->stop)
    return nullptr;
  const CompiledRule *lone = nullptr;
  for (uint32_t position : table.rulesFor(state.functor, symbol.functor)) {
    const CompiledRule &rule = table.rules[position];
    if (!matcher.match(rule, state.names, symbol.names) ||
        !matcher.guardsMayHold())
      continue;
    if (lone || !isSilentAndDetermined(rule))
      return nullptr;
    lone = &rule;
  }
  if (lone)
    matcher.match(*lone, state.names, symbol.names);
  if (lone && monitor)
    monitor->hasFired[lone - table.rules.data()] = true;
  return lone;
}

/// Returns the register that holds `name`, or nothing if only a tuple on the
/// tape holds it.
std::optional<uint32_t> Dispatch::registerOf(Name name,
                                             const CompiledRule &rule) const {
  if (name.isFixed())
    return firstConstantRegister + name.index();
  const Name *found = llvm::find(rule.source.names, name);
  if (found != rule.source.names.end())
    return firstStateRegister + (found - rule.source.names.begin());
  if (rule.read.names.size() == 1)
    return cellRegister;
  return std::nullopt;
}

/// Adds the comparisons that decide whether `rule` may apply. Returns false if
/// comparing a few registers cannot decide that.
bool Dispatch::addComparisons(const CompiledRule &rule,
                              SmallVectorImpl<Pair> &pairs) const {
  auto compare = [&](std::optional<uint32_t> left,
                     std::optional<uint32_t> right) {
    if (!left || !right)
      return false;
    Pair pair{std::min(*left, *right), std::max(*left, *right)};
    if (left != right && !llvm::is_contained(pairs, pair))
      pairs.push_back(pair);
    return pairs.size() <= mostComparisons;
  };
  uint32_t place = firstStateRegister;
  for (Name name : rule.source.names)
    if (!compare(place++, registerOf(name, rule)))
      return false;

  ArrayRef<Name> read = rule.read.names;
  if (read.size() == 1 && !compare(cellRegister, registerOf(read[0], rule)))
    return false;
  for (size_t i = 0; read.size() > 1 && i < read.size(); ++i)
    if (registerOf(read[i], rule) || llvm::count(read, read[i]) > 1)
      return false;

  auto isChosen = [&](Name name) {
    return name.isFree() && name.index() >= rule.matchedCount;
  };
  return llvm::all_of(rule.guards, [&](const CompiledGuard &guard) {
    return isChosen(guard.left) || isChosen(guard.right) ||
           (guard.kind != rtm::Guard::Kind::Fresh &&
            compare(registerOf(guard.left, rule),
                    registerOf(guard.right, rule)));
  });
}

Operation Dispatch::compile(const TaggedNames &state,
                            const TaggedNames &symbol) {
  ArrayRef<uint32_t> positions = table.rulesFor(state.functor, symbol.functor);
  if (llvm::none_of(positions, [&](uint32_t position) {
        return isSilentAndDetermined(table.rules[position]);
      }))
    return {Kind::Stop};
  SmallVector<Pair> pairs;
  for (uint32_t position : positions)
    if (!addComparisons(table.rules[position], pairs))
      return {Kind::Interpret};
  if (!pairs.empty())
    return {.kind = Kind::Branch,
            .pairs = ArrayRef<Pair>(pairs).copy(arena),
            .outcomes = allocate(size_t{1} << pairs.size())};

  Operation step = compileOutcome(state, symbol);
  if (origin &&
      !origin->ownStates.count(table.stateFunctors[state.functor].tag))
    step.addedSteps = 1;
  else if (step.kind == Kind::Step && rows[state.functor.index()] &&
           step.target == state.functor.index() && step.pairs.empty() &&
           step.writtenFunctor == symbol.functor.index() &&
           step.writtenRegister == cellRegister)
    step.kind = step.move < 0 ? Kind::ScanLeft : Kind::ScanRight;
  return step;
}

Operation Dispatch::compileOutcome(const TaggedNames &state,
                                   const TaggedNames &symbol) {
  const CompiledRule *rule = matchLoneRule(state, symbol);
  if (!rule)
    return {Kind::Stop};
  Operation step{Kind::Step};
  step.move = rule->move == rtm::Move::Left ? -1 : 1;
  step.target = rule->target.functor.index();
  if (compileWrite(*rule, symbol.functor, step) && compileCopies(*rule, step))
    return step;
  return {Kind::Interpret};
}

bool Dispatch::compileWrite(const CompiledRule &rule, FunctorId read,
                            Operation &step) const {
  const TaggedNames &write = rule.write;
  bool keepsCell = !write.functor.isValid() || write == rule.read;
  std::optional<uint32_t> source;
  if (keepsCell)
    source = cellRegister;
  else if (write.names.empty())
    source = zeroRegister;
  else if (write.names.size() == 1)
    source = registerOf(write.names.front(), rule);
  step.writtenFunctor = (keepsCell ? read : write.functor).index();
  step.writtenRegister = source.value_or(zeroRegister);
  return source.has_value();
}

bool Dispatch::compileCopies(const CompiledRule &rule, Operation &step) {
  SmallVector<Pair> copies;
  uint32_t place = firstStateRegister;
  for (Name name : rule.target.names) {
    std::optional<uint32_t> source = registerOf(name, rule);
    if (!source)
      return false;
    if (*source != place)
      copies.push_back({place, *source});
    ++place;
  }
  // One copy may overwrite the source of another, so several go by temporaries.
  if (size_t count = copies.size(); count > 1)
    for (size_t i = 0; i < count; ++i) {
      uint32_t destination = copies[i].first;
      copies[i].first += longestState;
      copies.push_back({destination, destination + longestState});
    }
  if (!copies.empty())
    step.pairs = ArrayRef<Pair>(copies).copy(arena);
  return true;
}

// Compiles the rules for a state and a symbol into an operation on registers.

#include "Semantics/Machine/Runner.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using Kind = Operation::Kind;

static constexpr size_t mostComparisons = 5;

Runner::Runner(const RuleTable &table, const Universe &universe,
               ConfigurationStore &store, const Limits &limits,
               RunMonitor *monitor, const classical::Origin *origin)
    : table(table), matcher(table, universe), monitor(monitor), origin(origin),
      rows(table.stateFunctors.size()), tape(table, store),
      mostCells(SilentRun::mostCells(limits)) {
  for (Functor functor : table.stateFunctors)
    longestState = std::max(longestState, functor.arity);
  firstConstantRegister = firstStateRegister + 2 * longestState;
  registers.resize(firstConstantRegister);
  for (uint32_t constant = 0; constant < universe.constantCount(); ++constant)
    registers.push_back(Name::fixed(constant).bits());
}

Operation *Runner::allocate(size_t count) {
  auto *operations = arena.Allocate<Operation>(count);
  std::uninitialized_fill_n(operations, count, Operation());
  return operations;
}

static bool isSilentAndDetermined(const CompiledRule &rule) {
  return rule.kind == ActionKind::Tau &&
         rule.variableCount == rule.matchedCount;
}

/// If there is a lone silent step, `matcher` then holds its instance.
const CompiledRule *Runner::matchLoneRule(const TaggedNames &state,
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
std::optional<uint32_t> Runner::registerOf(Name name,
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
bool Runner::addComparisons(const CompiledRule &rule,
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

/// The operation is right for all names in the state and the symbol.
Operation Runner::compile(const TaggedNames &state, const TaggedNames &symbol) {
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

/// One outcome of a `Branch` is right for all names that compare as these do.
Operation Runner::compileOutcome(const TaggedNames &state,
                                 const TaggedNames &symbol) {
  const CompiledRule *rule = matchLoneRule(state, symbol);
  if (!rule)
    return {Kind::Stop};
  const TaggedNames &write = rule->write;
  bool keepsCell = !write.functor.isValid() || write == rule->read;
  std::optional<uint32_t> written = keepsCell ? cellRegister : zeroRegister;
  if (!keepsCell && !write.names.empty())
    written = write.names.size() == 1 ? registerOf(write.names[0], *rule)
                                      : std::nullopt;
  if (!written)
    return {Kind::Interpret};
  SmallVector<Pair> copies;
  uint32_t place = firstStateRegister;
  for (Name name : rule->target.names) {
    std::optional<uint32_t> source = registerOf(name, *rule);
    if (!source)
      return {Kind::Interpret};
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
  return {.kind = Kind::Step,
          .move = static_cast<int8_t>(rule->move == rtm::Move::Left ? -1 : 1),
          .target = rule->target.functor.index(),
          .writtenFunctor = (keepsCell ? symbol : write).functor.index(),
          .writtenRegister = *written,
          .pairs = copies.empty() ? ArrayRef<Pair>()
                                  : ArrayRef<Pair>(copies).copy(arena)};
}

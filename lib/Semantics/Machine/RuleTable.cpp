#include "Semantics/Machine/RuleTable.h"

using namespace rtmpi;
using namespace rtmpi::sem;

class RuleTable::RuleCompiler {
public:
  RuleCompiler(RuleTable &table, const Universe &universe) : table(table) {
    for (StringRef spelling : table.machine.constants) {
      Name name = *universe.findConstant(spelling);
      constants.add(name);
      table.ownConstants.set(name.index());
    }
  }

  TaggedNames state(const rtm::Term &term) {
    return compile(term, table.stateFunctors, stateIds);
  }

  CompiledRule rule(const rtm::Rule &rule) {
    variables.clear();
    CompiledRule result;
    result.source = state(rule.source);
    result.read = symbol(rule.read);
    result.matchedCount = variables.size();
    result.kind = rule.label.kind;
    if (result.kind != ActionKind::Tau)
      result.channel = name(rule.label.channel);
    for (const rtm::Object &object : rule.label.objects)
      result.objects.push_back({name(object.name), object.isExtruded});
    result.countAfterLabel = variables.size();
    result.target = state(rule.target);
    result.write = symbol(rule.write);
    result.move = rule.move;
    for (const rtm::Guard &guard : rule.guards) {
      Name left = name(guard.left);
      bool isUnary = guard.kind == rtm::Guard::Kind::Fresh;
      result.guards.push_back(
          {guard.kind, left, isUnary ? left : name(guard.right)});
    }
    result.variableCount = variables.size();
    return result;
  }

private:
  using FunctorIds = llvm::DenseMap<std::pair<rtm::TagId, uint32_t>, FunctorId>;

  Name name(rtm::Name name) {
    if (!name.isVariable())
      return constants[name.constant()];
    return variables.try_emplace(name.variable(), Name::free(variables.size()))
        .first->second;
  }

  TaggedNames compile(const rtm::Term &term,
                      IndexVector<FunctorId, Functor> &functors,
                      FunctorIds &ids) {
    auto arity = static_cast<uint32_t>(term.names.size());
    auto [entry, isNew] = ids.try_emplace({term.tag, arity});
    if (isNew)
      entry->second = functors.add({term.tag, arity});
    TaggedNames result{entry->second, {}};
    for (rtm::Name each : term.names)
      result.names.push_back(name(each));
    return result;
  }

  TaggedNames symbol(const rtm::Symbol &symbol) {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      return compile(symbol.term, table.symbolFunctors, symbolIds);
    return {symbol.kind == rtm::Symbol::Kind::Blank ? blank : FunctorId(), {}};
  }

  RuleTable &table;
  IndexVector<rtm::ConstantId, Name> constants;
  FunctorIds stateIds, symbolIds;
  llvm::SmallDenseMap<rtm::VariableId, Name, 8> variables;
};

RuleTable::RuleTable(const rtm::Machine &machine, const Universe &universe)
    : machine(machine), ownConstants(universe.constantCount()) {
  symbolFunctors.add(Functor());
  RuleCompiler compiler(*this, universe);
  initial = compiler.state(machine.initial);
  rules.reserve(machine.rules.size());
  for (const rtm::Rule &rule : machine.rules)
    rules.push_back(compiler.rule(rule));

  readingAny.resize(stateFunctors.size());
  for (uint32_t position = 0; position < rules.size(); ++position) {
    const CompiledRule &rule = rules[position];
    if (rule.read.functor.isValid())
      reading[{rule.source.functor, rule.read.functor}].push_back(position);
    else
      readingAny[rule.source.functor].push_back(position);
  }
  for (auto &[trigger, positions] : reading) {
    llvm::append_range(positions, readingAny[trigger.first]);
    llvm::sort(positions);
  }
}

ArrayRef<uint32_t> RuleTable::rulesFor(FunctorId state,
                                       FunctorId symbol) const {
  auto found = reading.find({state, symbol});
  return found == reading.end() ? readingAny[state] : found->second;
}

bool RuleMatcher::match(const CompiledRule &candidate,
                        ArrayRef<Name> stateNames, ArrayRef<Name> symbolNames) {
  rule = &candidate;
  values.resize(rule->variableCount);
  uint32_t bound = 0;
  auto bind = [&](Name pattern, Name name) {
    if (pattern == Name::free(bound))
      values[bound++] = name;
    return (*this)[pattern] == name;
  };
  const auto &source = rule->source.names, &read = rule->read.names;
  return std::equal(source.begin(), source.end(), stateNames.begin(), bind) &&
         std::equal(read.begin(), read.end(), symbolNames.begin(), bind);
}

static bool isKnown(Name pattern, uint32_t bound) {
  return pattern.isFixed() || pattern.index() < bound;
}

/// False only if the first `bound` variables already rule the guard out.
bool RuleMatcher::holds(const CompiledGuard &guard, uint32_t first,
                        uint32_t bound) const {
  if (!isKnown(guard.left, bound) || !isKnown(guard.right, bound))
    return true;
  Name left = (*this)[guard.left];
  if (guard.kind != rtm::Guard::Kind::Fresh)
    return (left == (*this)[guard.right]) ==
           (guard.kind == rtm::Guard::Kind::Equal);
  if (guard.left.index() < first)
    return std::count(values.begin() + first, values.begin() + bound, left) ==
           0;
  return !table.isOwnConstant(left) &&
         std::count(values.begin(), values.begin() + bound, left) == 1;
}

bool RuleMatcher::guardsMayHold() const {
  return llvm::all_of(rule->guards, [&](const CompiledGuard &guard) {
    return holds(guard, 0, rule->matchedCount);
  });
}

bool RuleMatcher::isAllowed(uint32_t first, uint32_t bound,
                            bool labelsArePooled) const {
  auto canShow = [&](Object object) {
    if (!isKnown(object.name, bound))
      return true;
    Name name = (*this)[object.name];
    return !(labelsArePooled && name.isFree()) &&
           !(object.isExtruded && universe.isConstant(name));
  };
  return canShow({rule->channel, false}) &&
         llvm::all_of(rule->objects, canShow) &&
         llvm::all_of(rule->guards, [&](const CompiledGuard &guard) {
           return holds(guard, first, bound);
         });
}

/// What the guards leave for `variable`, once those before it are chosen.
/// Knowing that spares a step from trying every constant.
NameRange RuleMatcher::rangeOf(uint32_t variable, bool labelsArePooled) const {
  NameRange range{0, !labelsArePooled || variable >= rule->countAfterLabel};
  for (auto [kind, left, right] : rule->guards) {
    if (right == Name::free(variable))
      std::swap(left, right);
    if (left != Name::free(variable))
      continue;
    if (kind == rtm::Guard::Kind::Fresh && table.ownsAllConstants())
      range.first = universe.constantCount();
    if (kind == rtm::Guard::Kind::Equal && isKnown(right, variable)) {
      Name only = (*this)[right];
      range.first = range.last =
          only.index() + (only.isFixed() ? 0 : universe.fixedCount());
      break;
    }
  }
  return range;
}

/// Chooses the variables from `first` on.
bool RuleMatcher::chooseFrom(uint32_t first, uint32_t freeCount,
                             bool labelsArePooled,
                             llvm::function_ref<bool()> visit) {
  SmallVector<uint32_t> places;
  ArrayRef<InputFilter::Slot> slots;
  if (universe.filter && !picker && rule->kind == ActionKind::Input) {
    places = placesInLabel();
    slots = slotsOf(universe, (*this)[rule->channel], rule->objects.size());
  }
  return forEachNameChoice(
      MutableArrayRef<Name>(values).drop_front(first), universe.fixedCount(),
      freeCount,
      [&](uint32_t position) {
        return rangeOf(first + position, labelsArePooled);
      },
      [&](uint32_t position) {
        bool isFiltered = !slots.empty() && position < places.size();
        return (!isFiltered ||
                slots[places[position] - 1].admits(
                    ArrayRef<Name>(values).slice(first, position + 1),
                    freeCount)) &&
               isAllowed(first + position, first + position + 1,
                         labelsArePooled);
      },
      [&](uint32_t) { return visit(); });
}

/// Where each variable that the label binds first occurs in it.
SmallVector<uint32_t> RuleMatcher::placesInLabel() const {
  SmallVector<uint32_t> places;
  uint32_t place = 0;
  rule->label().forEachName([&](Name name) {
    if (name == Name::free(rule->matchedCount + places.size()))
      places.push_back(place);
    ++place;
  });
  return places;
}

bool RuleMatcher::forEachInstance(uint32_t freeCount, bool labelsArePooled,
                                  llvm::function_ref<bool()> visit) {
  uint32_t matched = rule->matchedCount, shown = rule->countAfterLabel;
  if (!isAllowed(0, matched, labelsArePooled))
    return true;
  if (!picker || shown == matched)
    return chooseFrom(matched, freeCount, labelsArePooled, visit);
  return picker({rule->kind, rule->objects.size(),
                 MutableArrayRef<Name>(values).slice(matched, shown - matched),
                 placesInLabel(), freeCount,
                 [&](size_t position) {
                   return isAllowed(matched + position, matched + position + 1,
                                    labelsArePooled);
                 },
                 [&](uint32_t inUse) {
                   return chooseFrom(shown, inUse, labelsArePooled, visit);
                 },
                 [&](size_t position) {
                   return rangeOf(matched + position, labelsArePooled);
                 }});
}

bool RuleMatcher::choose(Name name) {
  std::fill(values.begin() + rule->matchedCount, values.end(), name);
  return isAllowed(0, rule->variableCount, /*labelsArePooled=*/false);
}

void RuleMatcher::apply(TaggedNames &state, TaggedNames &symbol) const {
  auto instantiate = [&](const TaggedNames &pattern, TaggedNames &result) {
    result = pattern;
    for (Name &name : result.names)
      name = (*this)[name];
  };
  instantiate(rule->target, state);
  if (rule->write.functor.isValid())
    instantiate(rule->write, symbol);
}

#include "Passes/PiToLinear/Layout.h"

#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::linear;

Layout::Layout(const Terms &terms, const LinearOptions &options, Budget &budget)
    : terms(terms), options(options), budget(budget) {
  process.points = {"idle"};
  process.values = {{Value::Kind::None, "none"}};
  for (pi::NameId constant : terms.module.constants())
    process.values.push_back(
        {Value::Kind::Constant, terms.module[constant].spelling});
  constantCount = process.values.size() - 1;
  if (budget.spend(uint64_t{200} * options.poolSize))
    for (unsigned i = 1; i <= options.poolSize; ++i)
      process.values.push_back({Value::Kind::Pool, spellPoolName(i)});
  for (uint32_t origin = 1; origin < poolOrigin(); ++origin)
    publicOrigins.set(origin);
  if (options.poolSize > 0)
    publicOrigins.set(poolOrigin());
}

void Layout::beginRound() {
  hasGrown = false;
  flows.clear();
  process.summands.clear();
  process.parameters.clear();
  llvm::StringMap<unsigned> total, seen;
  for (const Component &component : components)
    ++total[terms.ownerName(component.entry)];
  for (Component &component : components) {
    std::string owner = terms.ownerName(component.entry);
    component.name =
        total[owner] == 1 ? owner : owner + "_" + std::to_string(++seen[owner]);
    component.parameter = addParameter(component.name, Sort::Point);
    for (Register &each : component.registers)
      each.parameter =
          addParameter(component.name + "_" + each.spelling, each.sort);
  }
  if (multiplying.isValid())
    overflow = addParameter("overflow", Sort::Bool);
}

Place &Layout::placeOf(Component &component, pi::TermId point,
                       size_t matchCount) {
  Place *&place = placeIndex[{&component, point}];
  if (place)
    return *place;
  hasGrown = true;
  budget.spend(200);
  auto [entry, isNew] = points.try_emplace(point, process.points.size());
  if (isNew)
    process.points.push_back(terms.pointName(point));
  place = &places.emplace_back(
      Place{&component, point, {Expression::Point, entry->second}});
  FreshSpellings spellings;
  for (pi::NameId name : terms.freeNames(point))
    place->slots.push_back({spellings.take(terms.module[name].spelling)});
  for (size_t i = 0; i < matchCount; ++i)
    place->slots.push_back({spellings.take("match"), Sort::Bool});
  return *place;
}

std::optional<Expression> Layout::fixedValue(Sort sort, uint32_t origin) const {
  if (sort == Sort::Bool)
    return truth(origin != 0);
  if (origin < poolOrigin())
    return Expression{Expression::Value, origin};
  if (auto only = onlyValueOf.find(origin); only != onlyValueOf.end())
    return Expression{Expression::Value, only->second};
  return std::nullopt;
}

bool Layout::widen(Place &place, Slot &slot, const Origins &origins) {
  if (!(slot.origins |= origins))
    return false;
  hasGrown = true;
  if (slot.origins.count() == 1 &&
      fixedValue(slot.sort, slot.origins.find_first()))
    return true;
  if (!slot.holder) {
    std::deque<Register> &registers = place.component->registers;
    budget.spend(registers.size());
    auto isShared = [&](const Register &each) {
      return each.spelling == slot.spelling && each.sort == slot.sort;
    };
    size_t position = llvm::find_if(registers, isShared) - registers.begin();
    if (position == registers.size())
      registers.push_back({slot.spelling,
                           slot.sort,
                           {},
                           addParameter(slot.spelling, slot.sort)});
    slot.holder = &registers[position];
  }
  if (slot.sort == Sort::Value)
    slot.holder->origins |= slot.origins;
  return true;
}

// Going depth first takes all the names round a cycle of slots at once.
void Layout::closeFlows() {
  llvm::DenseMap<const Slot *, SmallVector<Flow, 1>> leaving;
  for (Flow flow : flows)
    leaving[flow.from].push_back(flow);
  SmallVector<Flow> pending(flows.begin(), flows.end());
  while (!pending.empty() && budget.spend(1))
    if (auto [from, place, to] = pending.pop_back_val();
        widen(*place, *to, from->origins))
      pending.append(leaving[to]);
}

Operand Layout::read(const Slot &slot) const {
  Operand operand{blankOf(slot.sort), slot.origins, &slot};
  if (slot.holder)
    operand.value = {Expression::Parameter, slot.holder->parameter};
  else if (!slot.origins.empty())
    operand.value =
        fixedValue(slot.sort, slot.origins.find_first()).value_or(Expression());
  return operand;
}

Component &Layout::addComponent(pi::TermId entry, bool isCopy) {
  hasGrown = true;
  budget.spend(2000);
  return components.emplace_back(
      Component{entry, isCopy, "", addParameter("", Sort::Point)});
}

Component &Layout::childOf(const Place *parent, pi::TermId entry,
                           unsigned ordinal) {
  Component *&child = children[{parent, entry, ordinal}];
  if (!child)
    child = &addComponent(entry, /*isCopy=*/false);
  return *child;
}

ArrayRef<Component *> Layout::copiesOf(pi::TermId entry) {
  if (!multiplying.isValid()) {
    multiplying = entry;
    overflow = addParameter("overflow", Sort::Bool);
    hasGrown = true;
  }
  std::vector<Component *> &family = copies[entry];
  while (family.size() < options.copies.value_or(0) && !budget.isSpent())
    family.push_back(&addComponent(entry, /*isCopy=*/true));
  return family;
}

Supply &Layout::supplyOf(const void *maker, pi::NameId binder, unsigned ordinal,
                         bool isSingle) {
  uint32_t origin = poolOrigin() + 1 + supplies.size();
  auto [entry, isNew] =
      supplies.insert({{maker, binder, ordinal}, {binder, origin}});
  Supply &supply = entry->second;
  if (isSingle && isNew)
    onlyValueOf[supply.origin] = valueOf(supply, 0).index;
  return supply;
}

Expression Layout::valueOf(Supply &supply, size_t position) {
  while (supply.values.size() <= position) {
    supply.values.push_back(process.values.size());
    process.values.push_back(
        {Value::Kind::Private, "new_" + terms.module[supply.binder].spelling});
  }
  return {Expression::Value, supply.values[position]};
}

Expression Layout::isPublic(const Operand &name) const {
  if (name.origins.empty() || isPrivate(name.origins.find_first()))
    return truth(false);
  if (!isPrivate(name.origins.find_last()))
    return truth(true);
  return {Expression::IsPublic, 0, {name.value}};
}

std::vector<Expression> Layout::publicValues(uint32_t origin) const {
  std::vector<Expression> values;
  uint32_t count = origin == poolOrigin() ? options.poolSize : 1;
  for (uint32_t i = 0; !isPrivate(origin) && i < count; ++i)
    values.push_back({Expression::Value, origin + i});
  return values;
}

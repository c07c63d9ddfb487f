// Gives each variable the slot of its first occurrence, and replaces it by the
// least operand that the rule makes it equal to. A variable that is left past
// the objects is chosen freely. If only guards mention it, it can be a name
// that nobody holds, so its inequalities are dropped. The cost is the size of
// the rule times its number of variables.

#include "Passes/RtmToPi/Clause.h"

#include "Support/Algorithms.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

rtm::VariableId Clause::variableAt(Operand slot) const {
  rtm::Name name = rtm::ConstantId(0);
  size_t place = slot - firstOfCell;
  if (slot < firstOfCell)
    name = rule->source.names[slot];
  else if (slot >= firstObject)
    name = rule->label.objects[slot - firstObject].name;
  else if (place < rule->read.term.names.size())
    name = rule->read.term.names[place];
  return name.isVariable() ? name.variable() : rtm::VariableId();
}

namespace {

struct Normalizer {

  std::optional<Clause> run(unsigned cellWidth) {
    clause.rule = &rule;
    clause.firstOfCell = static_cast<Operand>(held.source.size());
    clause.firstObject = clause.firstOfCell + static_cast<Operand>(cellWidth);
    nextSlot = objectsEnd =
        clause.firstObject + static_cast<Operand>(rule.label.objects.size());
    placeVariables();
    for (const rtm::Guard &guard : rule.guards)
      addGuard(guard);
    if (!facts.assumeAll(literals))
      return std::nullopt;

    for (Operand slot = 0; slot < objectsEnd; ++slot)
      addLiteral({slot, facts.valueOf(slot), true});
    for (auto [left, right, isEqual] : literals)
      if (!isEqual)
        addLiteral({facts.valueOf(left), facts.valueOf(right), false});
    sortUnique(clause.guard);
    sortUnique(clause.tests);

    Operand slot = clause.firstObject;
    if (rule.label.kind != ActionKind::Tau)
      clause.channel = use(rule.label.channel, slot);
    for (auto [name, isExtruded] : rule.label.objects) {
      if (isExtruded && !isNew(slot))
        blame(Clause::Fault::ExtrudesOldName, name);
      clause.objects.push_back(use(name, ++slot));
    }
    for (rtm::Name name : held.target)
      clause.target.push_back(use(name, objectsEnd));
    for (rtm::Name name : held.write)
      clause.written.push_back(use(name, objectsEnd));
    return std::move(clause);
  }

  Operand operandFor(rtm::Name name) {
    if (!name.isVariable())
      return operandOf(name.constant());
    auto [entry, isFirst] = slots.insert({name.variable(), nextSlot});
    nextSlot += isFirst ? 1 : 0;
    return entry->second;
  }

  void placeVariables() {
    auto place = [&](rtm::Name name, Operand slot) {
      if (!name.isVariable() || !slots.insert({name.variable(), slot}).second)
        literals.push_back({slot, operandFor(name), true});
    };
    Operand slot = 0;
    for (rtm::Name name : llvm::concat<const rtm::Name>(held.source, held.read))
      place(name, slot++);
    slot = clause.firstObject;
    for (auto [name, isExtruded] : rule.label.objects) {
      if (isExtruded || clause.isInput())
        place(name, slot);
      if (isExtruded)
        literals.push_back({slot, anyConstant, false});
      ++slot;
    }
    rule.forEachName([&](rtm::Name name) { operandFor(name); });
  }

  void addGuard(const rtm::Guard &guard) {
    Operand left = operandFor(guard.left);
    bool isEqual = guard.kind == rtm::Guard::Kind::Equal;
    if (guard.kind != rtm::Guard::Kind::Fresh)
      return literals.push_back({left, operandFor(guard.right), isEqual});
    literals.push_back({left, anyConstant, false});
    for (auto [variable, slot] : slots)
      if (slot != left)
        literals.push_back({left, slot, false});
  }

  /// A literal about an extruded name needs no test, since `new` satisfies it.
  void addLiteral(Literal literal) {
    if (literal.left < literal.right)
      std::swap(literal.left, literal.right);
    if (!isSlot(literal.left) || literal.left == literal.right)
      return;
    if (literal.left < clause.firstObject)
      clause.guard.push_back(literal);
    else if (literal.left < objectsEnd && clause.isInput())
      clause.tests.push_back(literal);
  }

  void blame(Clause::Fault fault, rtm::Name name) {
    if (clause.fault == Clause::Fault::None)
      std::tie(clause.fault, clause.culprit) = std::pair(fault, name);
  }

  /// The process has only the slots below `limit` at this point of the rule.
  Operand use(rtm::Name name, Operand limit) {
    Operand value = facts.valueOf(operandFor(name));
    if (value >= limit)
      blame(Clause::Fault::ChoosesName, name);
    return value;
  }

  /// The cell is left out, as a machine that extrudes keeps only constants
  /// there.
  bool isNew(Operand slot) const {
    Operand first = clause.firstObject;
    for (Operand other = 0; other < slot; ++other) {
      bool isRival = other < first
                         ? other < clause.firstOfCell
                         : rule.label.objects[other - first].isExtruded;
      if (isRival && !facts.areApart(slot, other))
        return false;
    }
    return facts.valueOf(slot) == slot;
  }

  const rtm::Rule &rule;
  HeldNames held;
  Clause clause = {};
  Operand objectsEnd = 0, nextSlot = 0;
  llvm::SmallMapVector<rtm::VariableId, Operand, 16> slots = {};
  SmallVector<Literal, 16> literals = {};
  Facts facts{};
};

} // namespace

std::optional<Clause> rtm2pi::normalize(const rtm::Rule &rule,
                                        const HeldNames &held,
                                        unsigned cellWidth) {
  return Normalizer{rule, held}.run(cellWidth);
}

#include "Passes/RtmToPi/Summands.h"

#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;
using namespace rtmpi::rtm2pi;

NameId Scope::nameOf(Operand operand) const {
  return isSlot(operand) ? binders[operand]
                         : builder.nameOf(constantOf(operand));
}

SmallVector<NameId> Scope::namesOf(ArrayRef<Operand> operands) const {
  SmallVector<NameId> names;
  for (Operand operand : operands)
    names.push_back(nameOf(operand));
  return names;
}

bool Scope::isTaken(StringRef spelling, Operand slot) const {
  return llvm::any_of(
      ArrayRef<NameId>(binders).take_front(slot), [&](NameId other) {
        return other.isValid() && builder[other].spelling == spelling;
      });
}

NameId Scope::bindSlot(Operand slot, rtm::VariableId variable) {
  binders.resize(slot);
  StringRef stem = variable.isValid() ? machine.variables[variable] : "x";
  auto isHeld = [&](StringRef spelling) { return isTaken(spelling, slot); };
  unsigned last = slot;
  return binders.emplace_back(builder.binder(
      isHeld(stem) ? withNumber(stem, last, isHeld) : stem.str()));
}

SmallVector<NameId> Scope::bind(Operand first, size_t count,
                                ArrayRef<Step> steps) {
  SmallVector<NameId> names;
  for (Operand slot = first; names.size() < count; ++slot) {
    const Step *naming = llvm::find_if(steps, [&](const Step &step) {
      rtm::VariableId variable = step.clause->variableAt(slot);
      return variable.isValid() && !isTaken(machine.variables[variable], slot);
    });
    names.push_back(bindSlot(slot, naming == steps.end()
                                       ? rtm::VariableId()
                                       : naming->clause->variableAt(slot)));
  }
  return names;
}

TermId Scope::test(Literal literal, TermId body, SMLoc loc) {
  NameId left = nameOf(literal.left);
  if (literal.isEqual)
    return builder.match(left, nameOf(literal.right), body, loc);
  if (literal.right != anyConstant)
    return builder.mismatch(left, nameOf(literal.right), body, loc);
  for (size_t i = machine.constants.size(); i > 0; --i)
    body = builder.mismatch(left, builder.nameOf(rtm::ConstantId(i - 1)), body,
                            loc);
  return body;
}

TermId Scope::buildDecision(const Decision &node, StepBuilder buildStep) {
  if (node.isLeaf())
    return buildStep(*node.step);
  SMLoc loc = node.step->clause->rule->loc;
  SmallVector<TermId> summands;
  for (auto [name, branch] : llvm::zip(node.cases, node.branches))
    summands.push_back(test({node.subject, name, true},
                            buildDecision(branch, buildStep), loc));
  TermId last = buildDecision(node.branches.back(), buildStep);
  for (Operand name : llvm::reverse(node.cases))
    last = test({node.subject, name, false}, last, loc);
  summands.push_back(last);
  return builder.sum(summands);
}

/// The rule of the last leaf tends to have a variable for each received name.
static const Clause &mostGeneral(const Decision &tree) {
  const Decision *node = &tree;
  while (!node->isLeaf())
    node = &node->branches.back();
  return *node->step->clause;
}

TermId Scope::buildAction(const Offer &offer, StepBuilder buildStep) {
  const Clause &clause = *offer.label, &naming = mostGeneral(offer.decision);
  const rtm::Label &label = clause.rule->label;
  SmallVector<NameId> bound;
  Operand slot = clause.layout.firstObject;
  for (const rtm::Object &object : label.objects) {
    if (object.isExtruded || clause.isInput())
      bound.push_back(bindSlot(slot, naming.variableAt(slot)));
    ++slot;
  }
  TermId body = buildDecision(offer.decision, buildStep);
  SMLoc loc = clause.rule->labelLoc;
  if (label.kind == ActionKind::Tau)
    return builder.tau(body, loc);
  NameId channel = nameOf(clause.channel);
  if (clause.isInput())
    return builder.input(channel, bound, body, loc);
  return builder.restrict(
      bound, builder.output(channel, namesOf(clause.objects), body, loc), loc);
}

TermId Scope::buildSum(ArrayRef<Offer> offers, StepBuilder buildStep) {
  SmallVector<TermId> summands;
  for (const Offer &offer : offers) {
    TermId summand = buildAction(offer, buildStep);
    for (Literal literal : llvm::reverse(offer.guard))
      summand = test(literal, summand, offer.label->rule->loc);
    summands.push_back(summand);
  }
  return builder.sum(summands);
}

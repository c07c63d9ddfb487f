#include "Passes/PiToLinear/OutputCases.h"

#include <utility>

using namespace rtmpi;
using namespace rtmpi::linear;

/// The variable is a pool name that differs from the earlier variables, and
/// that no register holds.
Expression OutputCases::isFreshInPool(uint32_t variable) {
  Expression name{Expression::Variable, variable}, isPooled = truth(false);
  for (const Expression &value : layout.publicValues(layout.poolOrigin()))
    isPooled.operands.push_back(equal(name, value));
  std::vector<Expression> conditions{
      layout.poolSize() == 1 ? isPooled.operands.front() : isPooled};
  for (uint32_t earlier = 0; earlier < variable; ++earlier)
    conditions.push_back(
        negation(equal(name, {Expression::Variable, earlier})));
  for (const Component &component : layout.components)
    for (const Register &each : component.registers)
      if (each.origins.test(layout.poolOrigin()))
        conditions.push_back(
            negation(equal({Expression::Parameter, each.parameter}, name)));
  budget.spend(20 * (conditions.size() + layout.poolSize()));
  return allOf(std::move(conditions));
}

/// The object is public, or was extruded earlier in the tuple, or is now.
void OutputCases::extend(const Output &output, const Operand &object,
                         StringRef spelling) {
  auto addCase = [&](const Expression &condition, Label::Object shown) {
    Output extended = output;
    extended.condition = allOf({output.condition, condition});
    extended.objects.push_back(std::move(shown));
    if (extended.condition.isFalse() ||
        !budget.spend(200 + 20 * output.objects.size()))
      return false;
    cases.push_back(std::move(extended));
    return true;
  };
  addCase(layout.isPublic(object), {object.value});
  std::vector<Expression> isNew{negation(layout.isPublic(object))};
  uint32_t count = output.extruded.size();
  for (uint32_t i = 0; i < count; ++i) {
    Expression same = areEqual(object, output.extruded[i]);
    addCase(same, {{Expression::Variable, i}});
    isNew.push_back(negation(same));
  }
  if (count == layout.poolSize() || allOf(isNew).isFalse())
    return;
  isNew.push_back(isFreshInPool(count));
  if (addCase(allOf(isNew), {{Expression::Variable, count}, true})) {
    cases.back().variables.push_back(spelling.str());
    cases.back().extruded.emplace_back(object).origins.intersectWithComplement(
        layout.publicOrigins);
  }
}

void OutputCases::addObject(const Operand &object, StringRef spelling) {
  for (const Output &shorter : std::exchange(cases, {}))
    extend(shorter, object, spelling);
}

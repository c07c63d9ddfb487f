// The labels that an output to the environment may have. They depend on which
// of its objects are private, and which of those are equal.

#include "Passes/PiToLinear/Step.h"

using namespace rtmpi;
using namespace rtmpi::linear;

/// The variable is a pool name that differs from the earlier variables, and
/// that no register holds.
static Expression isFreshInPool(uint32_t variable, const Layout &layout) {
  Expression name{Expression::Variable, variable}, isPooled = truth(false);
  for (const Expression &value : layout.publicValues(layout.poolOrigin()))
    isPooled.operands.push_back(equal(name, value));
  std::vector<Expression> conditions{
      layout.options.poolSize == 1 ? isPooled.operands.front() : isPooled};
  for (uint32_t earlier = 0; earlier < variable; ++earlier)
    conditions.push_back(
        negation(equal(name, {Expression::Variable, earlier})));
  for (const Component &component : layout.components)
    for (const Register &each : component.registers)
      if (each.origins.test(layout.poolOrigin()))
        conditions.push_back(
            negation(equal({Expression::Parameter, each.parameter}, name)));
  layout.budget.spend(20 * (conditions.size() + layout.options.poolSize));
  return allOf(std::move(conditions));
}

// The object is public, or was extruded earlier in the tuple, or is now.
std::vector<Output> linear::addObject(ArrayRef<Output> cases,
                                      const Operand &object, StringRef spelling,
                                      const Layout &layout) {
  std::vector<Output> longer;
  for (const Output &output : cases) {
    auto addCase = [&](const Expression &condition, Label::Object shown) {
      Expression both = allOf({output.summand.condition, condition});
      if (both.isFalse() ||
          !layout.budget.spend(200 + 20 * output.summand.label.objects.size()))
        return false;
      Summand &summand = longer.emplace_back(output).summand;
      summand.condition = std::move(both);
      summand.label.objects.push_back(std::move(shown));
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
    if (count == layout.options.poolSize || allOf(isNew).isFalse())
      continue;
    isNew.push_back(isFreshInPool(count, layout));
    if (addCase(allOf(isNew), {{Expression::Variable, count}, true})) {
      longer.back().summand.variables.push_back(spelling.str());
      longer.back()
          .extruded.emplace_back(object)
          .origins.intersectWithComplement(layout.publicOrigins);
    }
  }
  return longer;
}

#include "IR/Linear/LinearProcess.h"

#include "llvm/ADT/STLExtras.h"

#include <optional>

using namespace rtmpi;
using namespace rtmpi::linear;

namespace {

/// What an expression may refer to.
struct Scope {
  /// Gives nothing if the expression is ill formed.
  std::optional<Sort> sortOf(const Expression &expression) const;
  bool areAll(ArrayRef<Expression> expressions, Sort sort) const {
    return llvm::all_of(expressions, [&](const Expression &expression) {
      return sortOf(expression) == sort;
    });
  }

  const Process &process;
  size_t parameters = 0, variables = 0;
};

} // namespace

static std::optional<Sort> provided(bool holds, std::optional<Sort> sort) {
  return holds ? sort : std::nullopt;
}

std::optional<Sort> Scope::sortOf(const Expression &expression) const {
  ArrayRef<Expression> operands = expression.operands;
  size_t index = expression.index, count = operands.size();
  switch (expression.op) {
  case Expression::Point:
    return provided(index < process.points.size(), Sort::Point);
  case Expression::Value:
    return provided(index < process.values.size(), Sort::Value);
  case Expression::Parameter:
    if (index >= parameters)
      return std::nullopt;
    return process.parameters[index].sort;
  case Expression::Variable:
    return provided(index < variables, Sort::Value);
  case Expression::Equal: {
    std::optional<Sort> left = count == 2 ? sortOf(operands[0]) : std::nullopt;
    return provided(left && left == sortOf(operands[1]), Sort::Bool);
  }
  case Expression::Less:
    return provided(count == 2 && areAll(operands, Sort::Number), Sort::Bool);
  case Expression::IsPublic:
    return provided(count == 1 && areAll(operands, Sort::Value), Sort::Bool);
  case Expression::Not:
    return provided(count == 1 && areAll(operands, Sort::Bool), Sort::Bool);
  case Expression::And:
  case Expression::Or:
    return provided(areAll(operands, Sort::Bool), Sort::Bool);
  case Expression::If: {
    std::optional<Sort> then = count == 3 ? sortOf(operands[1]) : std::nullopt;
    return provided(then && then == sortOf(operands[2]) &&
                        sortOf(operands[0]) == Sort::Bool,
                    then);
  }
  case Expression::Count:
    return provided(areAll(operands, Sort::Bool), Sort::Number);
  case Expression::Unused:
    return provided(index <= count && 2 * index > count &&
                        areAll(operands, Sort::Value),
                    Sort::Value);
  }
  return std::nullopt;
}

static bool isValid(const Label &label, const Scope &scope) {
  if (label.kind == ActionKind::Tau)
    return label.objects.empty();
  bool isInput = label.kind == ActionKind::Input;
  if (isInput && label.objects.empty() && label.channel.op != Expression::Value)
    return false;
  return !label.isTruncated && scope.sortOf(label.channel) == Sort::Value &&
         llvm::all_of(label.objects, [&](const Label::Object &object) {
           return scope.sortOf(object.name) == Sort::Value &&
                  !(isInput && object.isExtruded);
         });
}

static bool isValid(const Summand &summand, const Process &process) {
  Scope scope{process, process.parameters.size(), summand.variables.size()};
  uint32_t least = 0;
  for (const auto &[parameter, value] : summand.assignments) {
    if (parameter < least || parameter >= scope.parameters ||
        scope.sortOf(value) != process.parameters[parameter].sort)
      return false;
    least = parameter + 1;
  }
  return scope.sortOf(summand.condition) == Sort::Bool &&
         isValid(summand.label, scope);
}

bool linear::verify(const Process &process, Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  if (process.parameters.size() < 2)
    diagnostics.error("a linear process needs at least two parameters");
  for (const Parameter &parameter : process.parameters)
    if (Scope{process}.sortOf(parameter.initial) != parameter.sort)
      diagnostics.error("the parameter '" + parameter.spelling +
                        "' has an ill-formed initial value");
  for (const Summand &summand : process.summands)
    if (!isValid(summand, process))
      diagnostics.error("ill-formed summand: " + summand.comment);
  return diagnostics.errorCount() == errorsBefore;
}

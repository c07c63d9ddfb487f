#include "IR/Linear/LinearProcess.h"

#include "llvm/ADT/STLExtras.h"

#include <functional>
#include <optional>

using namespace rtmpi;
using namespace rtmpi::linear;
using Expressions = std::vector<Expression>;

Expression linear::truth(bool value) {
  return {value ? Expression::And : Expression::Or};
}

Expression linear::blankOf(Sort sort) {
  if (sort == Sort::Bool)
    return truth(false);
  return {sort == Sort::Point ? Expression::Point : Expression::Value};
}

Expression linear::negation(Expression operand) {
  if (operand.isTrue() || operand.isFalse())
    return truth(operand.isFalse());
  if (operand.op == Expression::Not)
    return std::move(operand.operands.front());
  return {Expression::Not, 0, {std::move(operand)}};
}

/// `op` is `And` or `Or`. An operand is compared with only the first few
/// others, or a wide sum would take quadratic time.
static Expression connect(Expression::Op op, Expressions operands) {
  constexpr size_t mostCompared = 32;
  Expression decisive = truth(op == Expression::Or), result{op};
  for (Expression &operand : operands)
    for (Expression &part : operand.op == op
                                ? MutableArrayRef<Expression>(operand.operands)
                                : MutableArrayRef<Expression>(operand)) {
      auto earlier =
          ArrayRef<Expression>(result.operands).take_front(mostCompared);
      if (part == decisive || llvm::is_contained(earlier, negation(part)))
        return decisive;
      if (!llvm::is_contained(earlier, part))
        result.operands.push_back(std::move(part));
    }
  if (result.operands.size() == 1)
    return std::move(result.operands.front());
  return result;
}

Expression linear::allOf(Expressions operands) {
  return connect(Expression::And, std::move(operands));
}

Expression linear::anyOf(Expressions operands) {
  return connect(Expression::Or, std::move(operands));
}

Expression linear::equal(Expression left, Expression right) {
  if (left == right)
    return truth(true);
  if (left.op == Expression::Value && right.op == Expression::Value)
    return truth(false);
  if (left.op == Expression::Value)
    std::swap(left, right);
  return {Expression::Equal, 0, {std::move(left), std::move(right)}};
}

Expression linear::choose(Expression condition, Expression then,
                          Expression otherwise) {
  if (condition.isTrue() || then == otherwise)
    return then;
  if (condition.isFalse())
    return otherwise;
  if (otherwise.isFalse() && condition.op == Expression::Or &&
      llvm::is_contained(condition.operands, then))
    return then;
  if (otherwise.isFalse())
    return allOf({std::move(condition), std::move(then)});
  return {Expression::If,
          0,
          {std::move(condition), std::move(then), std::move(otherwise)}};
}

static Expression noneOf(Expressions operands) {
  for (Expression &operand : operands)
    operand = negation(std::move(operand));
  return allOf(std::move(operands));
}

static Expression compareCounts(Expression::Op op, Expressions left,
                                Expressions right) {
  using enum Expression::Op;
  return {op, 0, {{Count, 0, std::move(left)}, {Count, 0, std::move(right)}}};
}

static size_t countCertain(const Expressions &operands) {
  return llvm::count_if(operands, std::mem_fn(&Expression::isTrue));
}

Expression linear::asMany(Expressions left, Expressions right) {
  llvm::erase_if(left, std::mem_fn(&Expression::isFalse));
  if (left.size() < countCertain(right))
    return truth(false);
  if (left.empty() || right.empty())
    return noneOf(std::move(left.empty() ? right : left));
  if (left.size() == right.size() && left.size() == countCertain(right))
    return allOf(std::move(left));
  return compareCounts(Expression::Equal, std::move(left), std::move(right));
}

Expression linear::fewer(Expressions left, Expressions right) {
  llvm::erase_if(left, std::mem_fn(&Expression::isFalse));
  if (left.size() < countCertain(right))
    return truth(true);
  if (right.size() == 1)
    return allOf({std::move(right.front()), noneOf(std::move(left))});
  return compareCounts(Expression::Less, std::move(left), std::move(right));
}

static std::optional<Sort> provided(bool holds, std::optional<Sort> sort) {
  return holds ? sort : std::nullopt;
}

namespace {

/// What an expression may refer to.
struct Scope {
  /// Gives nothing if the expression is ill formed.
  std::optional<Sort> sortOf(const Expression &expression) const {
    SmallVector<std::optional<Sort>> sorts;
    for (const Expression &operand : expression.operands)
      sorts.push_back(sortOf(operand));
    size_t index = expression.index, count = sorts.size();
    auto areAll = [&](Sort sort) {
      return llvm::count(sorts, sort) == std::ssize(sorts);
    };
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
    case Expression::Equal:
      return provided(count == 2 && sorts[0] && areAll(*sorts[0]), Sort::Bool);
    case Expression::Less:
      return provided(count == 2 && areAll(Sort::Number), Sort::Bool);
    case Expression::IsPublic:
      return provided(count == 1 && areAll(Sort::Value), Sort::Bool);
    case Expression::Not:
      return provided(count == 1 && areAll(Sort::Bool), Sort::Bool);
    case Expression::And:
    case Expression::Or:
      return provided(areAll(Sort::Bool), Sort::Bool);
    case Expression::If:
      if (count != 3)
        return std::nullopt;
      return provided(sorts[0] == Sort::Bool && sorts[1] == sorts[2], sorts[1]);
    case Expression::Count:
      return provided(areAll(Sort::Bool), Sort::Number);
    case Expression::Unused:
      return provided(index <= count && 2 * index > count &&
                          areAll(Sort::Value),
                      Sort::Value);
    }
    return std::nullopt;
  }

  bool isValid(const Label &label) const {
    if (label.kind == ActionKind::Tau)
      return label.objects.empty();
    bool isInput = label.kind == ActionKind::Input;
    if (isInput && label.objects.empty() &&
        label.channel.op != Expression::Value)
      return false;
    return !label.isTruncated && sortOf(label.channel) == Sort::Value &&
           llvm::all_of(label.objects, [&](const Label::Object &object) {
             return sortOf(object.name) == Sort::Value &&
                    !(isInput && object.isExtruded);
           });
  }

  bool isValid(const Summand &summand) const {
    uint32_t least = 0;
    for (const auto &[parameter, value] : summand.assignments) {
      if (parameter < least || parameter >= parameters ||
          sortOf(value) != process.parameters[parameter].sort)
        return false;
      least = parameter + 1;
    }
    return sortOf(summand.condition) == Sort::Bool && isValid(summand.label);
  }

  const Process &process;
  size_t parameters = 0, variables = 0;
};

} // namespace

bool linear::verify(const Process &process, Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  if (process.parameters.size() < 2)
    diagnostics.error("a linear process needs at least two parameters");
  for (const Parameter &parameter : process.parameters)
    if (Scope{process}.sortOf(parameter.initial) != parameter.sort)
      diagnostics.error("the parameter '" + parameter.spelling +
                        "' has an ill-formed initial value");
  for (const Summand &summand : process.summands)
    if (Scope scope{process, process.parameters.size(),
                    summand.variables.size()};
        !scope.isValid(summand))
      diagnostics.error("ill-formed summand: " + summand.comment);
  return diagnostics.errorCount() == errorsBefore;
}

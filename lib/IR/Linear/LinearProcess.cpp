#include "IR/Linear/LinearProcess.h"

#include "llvm/ADT/STLExtras.h"

#include <functional>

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
  return {op,
          0,
          {{Expression::Count, 0, std::move(left)},
           {Expression::Count, 0, std::move(right)}}};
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

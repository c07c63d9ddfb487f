#include "Unit/Support/NaiveLinear.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <set>
#include <stdexcept>

namespace rtmpi::test::naive {
namespace {

using linear::Expression;
using Numbers = std::vector<uint32_t>;

struct Valuation {
  uint32_t of(const Expression &expression) const;
  std::string nameOf(const Expression &expression) const;
  std::string labelOf(const linear::Label &label) const;

  const linear::Process &process;
  Numbers parameters, variables;
};

uint32_t Valuation::of(const Expression &expression) const {
  ArrayRef<Expression> operands = expression.operands;
  auto holds = [&](const Expression &operand) { return of(operand) != 0; };
  switch (expression.op) {
  case Expression::Point:
  case Expression::Value:
    return expression.index;
  case Expression::Parameter:
    return parameters.at(expression.index);
  case Expression::Variable:
    return variables.at(expression.index);
  case Expression::Equal:
    return of(operands[0]) == of(operands[1]);
  case Expression::Less:
    return of(operands[0]) < of(operands[1]);
  case Expression::IsPublic:
    return process.values.at(of(operands[0])).isPublic();
  case Expression::Not:
    return !holds(operands[0]);
  case Expression::And:
    return llvm::all_of(operands, holds);
  case Expression::Or:
    return llvm::any_of(operands, holds);
  case Expression::If:
    return of(operands[holds(operands[0]) ? 1 : 2]);
  case Expression::Count:
    return llvm::count_if(operands, holds);
  case Expression::Unused:
    for (const Expression &candidate : operands.take_front(expression.index))
      if (llvm::none_of(operands.drop_front(expression.index),
                        [&](const Expression &held) {
                          return of(held) == of(candidate);
                        }))
        return of(candidate);
    break;
  }
  throw std::runtime_error("an expression has no value");
}

std::string Valuation::nameOf(const Expression &expression) const {
  const linear::Value &value = process.values.at(of(expression));
  if (!value.isPublic())
    throw std::runtime_error("a label shows " + value.spelling);
  return value.kind == linear::Value::Kind::Pool
             ? value.spelling
             : spellLabelName(value.spelling);
}

std::string Valuation::labelOf(const linear::Label &label) const {
  if (label.kind == ActionKind::Tau)
    return label.isTruncated ? "truncated" : "tau";
  std::vector<trace::Object> objects;
  objects.reserve(label.objects.size());
  for (const linear::Label::Object &object : label.objects)
    objects.push_back({nameOf(object.name), object.isExtruded});
  return lts::Label::of(label.kind, nameOf(label.channel), objects).text();
}

std::vector<Numbers> publicTuples(const linear::Process &process,
                                  size_t length) {
  std::vector<Numbers> tuples(1);
  for (; length > 0; --length)
    for (const Numbers &shorter : std::exchange(tuples, {}))
      for (uint32_t value = 0; value < process.values.size(); ++value)
        if (process.values[value].isPublic())
          tuples.emplace_back(shorter).push_back(value);
  return tuples;
}

} // namespace

std::optional<lts::Lts> explore(const linear::Process &process,
                                size_t maxStates) {
  std::vector<Numbers> states(1);
  for (const linear::Parameter &parameter : process.parameters)
    states[0].push_back(Valuation{process, {}, {}}.of(parameter.initial));
  std::map<Numbers, size_t> numberOf{{states[0], 0}};
  std::set<lts::Transition> transitions;
  lts::Lts system;
  for (size_t source = 0; source < states.size(); ++source) {
    if (states.size() > maxStates)
      return std::nullopt;
    Valuation now{process, states[source], {}};
    for (const linear::Summand &summand : process.summands)
      for (Numbers &tuple : publicTuples(process, summand.variables.size())) {
        now.variables = std::move(tuple);
        if (now.of(summand.condition) == 0)
          continue;
        Numbers target = now.parameters;
        for (const auto &[parameter, value] : summand.assignments)
          target[parameter] = now.of(value);
        auto [entry, isNew] = numberOf.try_emplace(target, states.size());
        if (isNew)
          states.push_back(target);
        transitions.insert({lts::StateId(source),
                            system.labels.intern(now.labelOf(summand.label)),
                            lts::StateId(entry->second)});
      }
  }
  system.stateCount = states.size();
  system.transitions.assign(transitions.begin(), transitions.end());
  return system;
}

} // namespace rtmpi::test::naive

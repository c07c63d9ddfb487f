#include "Backend/Mcrl2/Expressions.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using linear::Expression;
using Kind = linear::Value::Kind;

ExpressionWriter::ExpressionWriter(const linear::Process &process)
    : process(process), values(process.values.size()) {
  size_t constantCount = 0;
  for (auto [value, spelling] : llvm::zip(process.values, values)) {
    if (!value.isPublic())
      continue;
    bool isConstant = value.kind == Kind::Constant;
    constantCount += isConstant ? 1 : 0;
    spelling = isConstant ? spellLabelName(value.spelling) : value.spelling;
    spellings.reserve(spelling);
    names.push_back(spelling);
  }
  std::sort(names.begin(),
            names.begin() + static_cast<ptrdiff_t>(constantCount));
  // A formula may ask for `truncated` whether or not it can happen.
  hasTruncated = true;

  pointSort = identifier("Point");
  valueSort = identifier("Value");
  values.front() = identifier(process.values.front().spelling);
  wrap = identifier("public");
  unwrap = identifier("name");
  isPublic = identifier("is_public");
  unused = identifier("first_unused");
  howMany = identifier("how_many");
  first = identifier("candidate");
  others = identifier("candidates");
  held = identifier("held");
  flag = identifier("condition");
  flags = identifier("conditions");
  for (const linear::Parameter &parameter : process.parameters)
    parameters.push_back(identifier(parameter.spelling));
  for (const std::string &point : process.points)
    points.push_back(identifier(point));
}

void ExpressionWriter::bind(ArrayRef<std::string> hints) {
  variables.clear();
  llvm::StringMap<unsigned> seen;
  for (const std::string &hint : hints) {
    std::string &spelling = variableSpellings[{hint, seen[hint]++}];
    if (spelling.empty())
      spelling = identifier(hint);
    variables.push_back(spelling);
  }
}

bool ExpressionWriter::isName(const Expression &expression) const {
  return expression.op == Expression::Variable ||
         (expression.op == Expression::Value &&
          process.values[expression.index].isPublic());
}

std::string ExpressionWriter::name(const Expression &expression) {
  if (!isName(expression))
    return unwrap + "(" + text(expression) + ")";
  return (expression.op == Expression::Value ? values
                                             : variables)[expression.index];
}

std::string ExpressionWriter::list(ArrayRef<Expression> operands,
                                   StringRef separator) {
  std::vector<std::string> texts;
  for (const Expression &operand : operands) {
    bool isLoose =
        separator != ", " && !operand.operands.empty() &&
        (operand.op == Expression::And || operand.op == Expression::Or);
    texts.push_back(isLoose ? "(" + text(operand) + ")" : text(operand));
  }
  return llvm::join(texts, separator);
}

std::string ExpressionWriter::comparison(const Expression &equality,
                                         StringRef sign) {
  ArrayRef<Expression> sides = equality.operands;
  if (isName(sides[0]) && isName(sides[1]))
    return name(sides[0]) + sign.str() + name(sides[1]);
  return list(sides, sign);
}

std::string ExpressionWriter::text(const Expression &expression) {
  ArrayRef<Expression> operands = expression.operands;
  uint32_t index = expression.index;
  switch (expression.op) {
  case Expression::Point:
    return points[index];
  case Expression::Value:
  case Expression::Variable:
    if (isName(expression))
      return wrap + "(" + name(expression) + ")";
    if (values[index].empty())
      values[index] = identifier(process.values[index].spelling);
    return values[index];
  case Expression::Parameter:
    return parameters[index];
  case Expression::Equal:
    return comparison(expression, " == ");
  case Expression::Less:
    return list(operands, " < ");
  case Expression::IsPublic:
    return isPublic + "(" + text(operands[0]) + ")";
  case Expression::Not:
    if (operands[0].op == Expression::Equal)
      return comparison(operands[0], " != ");
    if (operands[0].op == Expression::Parameter ||
        operands[0].op == Expression::IsPublic)
      return "!" + text(operands[0]);
    return "!(" + text(operands[0]) + ")";
  case Expression::And:
    return operands.empty() ? "true" : list(operands, " && ");
  case Expression::Or:
    return operands.empty() ? "false" : list(operands, " || ");
  case Expression::If:
    return "if(" + list(operands, ", ") + ")";
  case Expression::Count:
    if (llvm::all_of(operands,
                     [](const Expression &each) { return each.isTrue(); }))
      return std::to_string(operands.size());
    counts = true;
    return howMany + "([" + list(operands, ", ") + "])";
  case Expression::Unused: {
    allocates = true;
    std::string candidates = list(operands.take_front(index), ", ");
    return unused + "([" + candidates + "], [" +
           list(operands.drop_front(index), ", ") + "])";
  }
  }
  llvm_unreachable("unknown operator");
}

StringRef ExpressionWriter::text(linear::Sort sort) const {
  if (sort == linear::Sort::Bool)
    return "Bool";
  return sort == linear::Sort::Point ? pointSort : valueSort;
}

void ExpressionWriter::writeFunctions(raw_ostream &out) const {
  if (allocates)
    out << llvm::formatv(R"(
% A restriction takes the first of its names that no register holds.
map  {0}: List({1}) # List({1}) -> {1};
var  {2}: {1};
     {3}, {4}: List({1});
eqn  {0}([], {4}) = {5};
     {0}({2} |> {3}, {4}) =
       if({2} in {4}, {0}({3}, {4}), {2});
)",
                         unused, valueSort, first, others, held, values[0]);
  if (counts)
    out << llvm::formatv(R"(
map  {0}: List(Bool) -> Nat;
var  {1}: Bool;
     {2}: List(Bool);
eqn  {0}([]) = 0;
     {0}({1} |> {2}) = if({1}, 1, 0) + {0}({2});
)",
                         howMany, flag, flags);
}

void ExpressionWriter::writeData(raw_ostream &out) const {
  write(out);
  out << "\n% Where a component waits, and what one of its registers holds.\n";
  writeWrapped("sort " + pointSort + " = struct " + llvm::join(points, " | ") +
                   ";",
               out);
  std::string line = "     " + valueSort + " = struct " + values.front();
  if (!names.empty())
    line += " | " + wrap + "(" + unwrap + ": Name)?" + isPublic;
  for (auto [value, spelling] : llvm::zip(process.values, values))
    if (value.kind == Kind::Private && !spelling.empty())
      line += " | " + spelling;
  writeWrapped(line + ";", out);
  writeFunctions(out);
}

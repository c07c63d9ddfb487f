// Prints a linear process.
//
// mcrl22lps merges all summands with the same action into one, which then reads
// and writes the parameters of them all. That would leave a symbolic tool
// nothing to gain, so such summands get an alias each, which `init` renames.

#include "Backend/Mcrl2/Mcrl2.h"
#include "IR/Spelling.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"

#include <functional>
#include <map>

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using linear::Expression;

using Kind = linear::Value::Kind;

namespace {

/// The sort `Name` holds only the public names, as in every other
/// specification, so that the same formulas apply. A register is of the wider
/// sort `Value`.
class ExpressionWriter : public Vocabulary {
public:
  explicit ExpressionWriter(const linear::Process &process)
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

  /// Sets the variables that `text` and `name` refer to.
  void bind(ArrayRef<std::string> hints) {
    variables.clear();
    llvm::StringMap<unsigned> seen;
    for (const std::string &hint : hints) {
      std::string &spelling = variableSpellings[{hint, seen[hint]++}];
      if (spelling.empty())
        spelling = identifier(hint);
      variables.push_back(spelling);
    }
  }

  std::string text(const Expression &expression) {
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
      if (llvm::all_of(operands, std::mem_fn(&Expression::isTrue)))
        return std::to_string(operands.size());
      counts = true;
      return howMany + "([" + list(operands, ", ") + "])";
    case Expression::Unused:
      allocates = true;
      return applied(unused,
                     {"[" + list(operands.take_front(index), ", ") + "]",
                      "[" + list(operands.drop_front(index), ", ") + "]"});
    }
    llvm_unreachable("unknown operator");
  }

  /// The `Name` in a value that must be public.
  std::string name(const Expression &expression) {
    if (!isName(expression))
      return unwrap + "(" + text(expression) + ")";
    return (expression.op == Expression::Value ? values
                                               : variables)[expression.index];
  }

  StringRef text(linear::Sort sort) const {
    if (sort == linear::Sort::Bool)
      return "Bool";
    return sort == linear::Sort::Point ? pointSort : valueSort;
  }

  /// Declares what the expressions so far have used.
  void writeData(raw_ostream &out) const {
    write(out);
    out << "\n% Where a component waits, and what one of its registers "
           "holds.\n";
    out << wrapped("sort " + pointSort + " = struct " + join(points, " | ") +
                   ";");
    std::string line = "     " + valueSort + " = struct " + values.front();
    if (!names.empty())
      line += " | " + wrap + "(" + unwrap + ": Name)?" + isPublic;
    for (auto [value, spelling] : llvm::zip(process.values, values))
      if (value.kind == Kind::Private && !spelling.empty())
        line += " | " + spelling;
    out << wrapped(line + ";");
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

  Texts parameters, variables;

private:
  bool isName(const Expression &expression) const {
    return expression.op == Expression::Variable ||
           (expression.op == Expression::Value &&
            process.values[expression.index].isPublic());
  }

  std::string list(ArrayRef<Expression> operands, StringRef separator) {
    Texts texts;
    for (const Expression &operand : operands) {
      bool isLoose =
          separator != ", " && !operand.operands.empty() &&
          (operand.op == Expression::And || operand.op == Expression::Or);
      texts.push_back(isLoose ? "(" + text(operand) + ")" : text(operand));
    }
    return join(texts, separator);
  }

  std::string comparison(const Expression &equality, StringRef sign) {
    ArrayRef<Expression> sides = equality.operands;
    if (isName(sides[0]) && isName(sides[1]))
      return name(sides[0]) + sign.str() + name(sides[1]);
    return list(sides, sign);
  }

  const linear::Process &process;
  /// A private value is spelled when it is first used, since most never are.
  Texts points, values;
  std::map<std::pair<std::string, unsigned>, std::string> variableSpellings;
  std::string pointSort, valueSort, wrap, unwrap, isPublic;
  std::string unused, howMany, first, others, held, flag, flags;
  bool allocates = false, counts = false;
};

} // namespace

static LabelText spell(const linear::Label &label, ExpressionWriter &data) {
  if (label.kind == ActionKind::Tau)
    return {label.isTruncated ? "truncated" : "tau"};
  std::string channel = data.name(label.channel);
  std::vector<trace::Object> objects;
  for (const auto &[name, isExtruded] : label.objects)
    objects.push_back({data.name(name), isExtruded});
  return data.add(lts::Label::of(label.kind, channel, std::move(objects)));
}

/// The assignments to the parameters of one `lineOf` share a line.
static SummandText spell(const linear::Summand &summand,
                         const std::string &process, ArrayRef<size_t> lineOf,
                         ExpressionWriter &data) {
  std::string comment = summand.comment, guard, call = process + "(";
  for (char &c : comment)
    c = llvm::isPrint(c) ? c : '?';
  data.bind(summand.variables);
  if (!data.variables.empty())
    guard = "sum " + join(data.variables, ", ") + ": Name . ";
  guard += "(" + data.text(summand.condition) + ")";
  LabelText label = spell(summand.label, data);
  size_t line = 0;
  for (const auto &[parameter, value] : summand.assignments) {
    if (line != 0)
      call += line == lineOf[parameter] ? ", " : ",\n";
    call += data.parameters[parameter] + " = " + data.text(value);
    line = lineOf[parameter];
  }
  return {comment, guard, label, call + ")"};
}

Vocabulary rtmpi::writeMcrl2(const linear::Process &process, raw_ostream &out) {
  ExpressionWriter data(process);
  std::string name = data.identifier("Process");
  // The parameters of a component start with its point, and share a line.
  Texts lines, initial;
  std::vector<size_t> lineOf;
  for (auto [parameter, spelling] :
       llvm::zip(process.parameters, data.parameters)) {
    if (lines.empty() || parameter.sort == linear::Sort::Point)
      lines.emplace_back(lines.empty() ? "proc " + name + "("
                                       : "             ");
    else
      lines.back() += ", ";
    lines.back() += spelling + ": " + data.text(parameter.sort).str();
    lineOf.push_back(lines.size());
    initial.push_back(data.text(parameter.initial));
  }

  std::string heading;
  for (const std::string &line : lines)
    heading += wrapped(line + (&line == &lines.back() ? ") =" : ","), 17);
  std::vector<SummandText> summands;
  for (const linear::Summand &summand : process.summands)
    summands.push_back(spell(summand, name, lineOf, data));

  out << "% A pi-calculus process as a linear process. Each sequential "
         "component has a\n% parameter for where it waits, and registers for "
         "its names. Each summand is a\n% prefix, or two prefixes that "
         "meet.\n\n";
  data.writeData(out);
  data.writeProcess(heading, std::move(summands),
                    name + "(" + join(initial, ", ") + ")", 1, 1, out);
  return data;
}

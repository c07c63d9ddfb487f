// Prints a linear process.
//
// mcrl22lps merges all summands with the same action into one, which then reads
// and writes the parameters of them all. That would leave a symbolic tool
// nothing to gain, so such summands get an alias each, which `init` renames.

#include "Backend/Mcrl2/Expressions.h"
#include "Backend/Mcrl2/Mcrl2.h"
#include "Backend/Mcrl2/ProcessText.h"
#include "IR/Lts/Label.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using llvm::join;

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
  std::vector<std::string> lines, initial;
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

  ProcessText text;
  llvm::raw_string_ostream heading(text.heading);
  for (const std::string &line : lines)
    writeWrapped(line + (&line == &lines.back() ? ") =" : ","), heading, 17);
  for (const linear::Summand &summand : process.summands)
    text.summands.push_back(spell(summand, name, lineOf, data));
  text.start = name + "(" + join(initial, ", ") + ")";
  text.addAliases(1, 1, data.spellings);

  out << "% A pi-calculus process as a linear process. Each sequential "
         "component has a\n% parameter for where it waits, and registers for "
         "its names. Each summand is a\n% prefix, or two prefixes that "
         "meet.\n\n";
  data.writeData(out);
  text.write(out);
  return data;
}

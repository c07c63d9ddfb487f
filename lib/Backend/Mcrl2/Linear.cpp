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

#include <optional>

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using llvm::join;

using Texts = std::vector<std::string>;

namespace {

struct SummandText {
  std::string comment, guard;
  std::string action = "tau", arguments = {}, sorts = {};
  std::string assignments = {};
};

class LinearWriter {
public:
  LinearWriter(const linear::Process &process, raw_ostream &out)
      : process(process), data(process), name(data.identifier("Process")),
        out(out) {}

  void write();

private:
  SummandText spell(const linear::Summand &summand);
  void spellAction(const linear::Action &action, SummandText &text);
  void writeSummand(size_t position);

  const linear::Process &process;
  ExpressionWriter data;
  std::string name;
  raw_ostream &out;
  std::vector<SummandText> summands;
  /// The parameters of a component start with its point, and share a line.
  std::vector<size_t> componentOf;
};

} // namespace

void LinearWriter::spellAction(const linear::Action &action,
                               SummandText &text) {
  if (action.isTruncated)
    text.action = "truncated";
  if (action.kind == ActionKind::Tau)
    return;
  text.action = data.name(action.channel);
  Vocabulary::Signature signature{action.kind == ActionKind::Output, {}};
  if (!signature.isOutput && action.objects.empty())
    return;
  std::vector<trace::Object> objects;
  text.sorts = ": Name";
  for (const linear::Action::Object &object : action.objects) {
    objects.push_back({data.name(object.name), object.isExtruded});
    signature.isExtruded.push_back(object.isExtruded);
    text.sorts += object.isExtruded ? " # Fresh" : " # Name";
  }
  data.vocabulary.signatures.insert(std::move(signature));
  auto label = lts::Label::of(action.kind, text.action, std::move(objects));
  text.action = label.head().str();
  text.arguments = label.text().substr(text.action.size());
}

SummandText LinearWriter::spell(const linear::Summand &summand) {
  SummandText text{summand.comment, ""};
  for (char &c : text.comment)
    c = llvm::isPrint(c) ? c : '?';
  data.bind(summand.variables);
  if (!data.variables.empty())
    text.guard = "sum " + join(data.variables, ", ") + ": Name . ";
  text.guard += "(" + data.text(summand.condition) + ")";
  spellAction(summand.action, text);
  std::optional<size_t> last;
  for (const auto &[parameter, value] : summand.assignments) {
    if (last)
      text.assignments +=
          componentOf[*last] == componentOf[parameter] ? ", " : ",\n";
    text.assignments += data.parameters[parameter] + " = " + data.text(value);
    last = parameter;
  }
  return text;
}

void LinearWriter::writeSummand(size_t position) {
  const SummandText &summand = summands[position];
  out << "    % " << summand.comment << '\n';
  mcrl2::writeSummand(
      summand.guard + " -> " + summand.action + summand.arguments,
      name + "(" + summand.assignments + ")", position, summands.size(), out);
}

void LinearWriter::write() {
  Texts lines, initial;
  for (auto [parameter, spelling] :
       llvm::zip(process.parameters, data.parameters)) {
    if (lines.empty() || parameter.sort == linear::Sort::Point)
      lines.emplace_back(lines.empty() ? "proc " + name + "("
                                       : "             ");
    else
      lines.back() += ", ";
    lines.back() += spelling + ": " + data.text(parameter.sort).str();
    componentOf.push_back(lines.size());
    initial.push_back(data.text(parameter.initial));
  }
  llvm::StringMap<size_t> uses;
  for (const linear::Summand &summand : process.summands) {
    summands.push_back(spell(summand));
    ++uses[summands.back().action + summands.back().sorts];
  }
  Aliases aliases;
  for (SummandText &summand : summands)
    if (uses[summand.action + summand.sorts] > 1)
      summand.action =
          aliases.add(summand.action, summand.sorts, data.spellings);

  out << "% A pi-calculus process as a linear process. Each sequential "
         "component has a\n% parameter for where it waits, and registers for "
         "its names. Each summand is a\n% prefix, or two prefixes that "
         "meet.\n\n";
  data.writeData(out);
  aliases.write(out);
  out << '\n';
  for (const std::string &line : lines)
    writeWrapped(line + (&line == &lines.back() ? ") =" : ","), out, 17);
  for (size_t position = 0; position < summands.size(); ++position)
    writeSummand(position);
  out << (summands.empty() ? "    delta;\n\n" : "  ;\n\n");
  aliases.writeInit(name + "(" + join(initial, ", ") + ")", out);
}

void rtmpi::writeMcrl2(const linear::Process &process, raw_ostream &out) {
  LinearWriter(process, out).write();
}

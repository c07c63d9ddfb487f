#include "Passes/RtmToPi/Refusals.h"

#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

/// A generated table repeats one fault many times.
static constexpr size_t mostRefusalsShown = 5;

std::string Refusals::spell(rtm::Name name) const {
  return "'$" + table.machine.variables[name.variable()].str() + "'";
}

bool Refusals::isShown(const Clause &clause) {
  return refused.insert(&clause).second && refused.size() <= mostRefusalsShown;
}

bool Refusals::finish() {
  if (refused.size() > mostRefusalsShown)
    diagnostics.note("the first " + Twine(mostRefusalsShown) + " of " +
                     Twine(refused.size()) + " refused rules are shown");
  return refused.empty();
}

bool Refusals::checkClauses() {
  using Fault = Clause::Fault;
  // All else that is wrong with such a machine follows from this one fault.
  for (const Clause &clause : table.clauses)
    if (clause.fault == Fault::ChoosesName &&
        clause.rule->label.kind == ActionKind::Tau && isShown(clause)) {
      diagnostics.error(
          clause.rule->loc,
          "this rule chooses the name " + spell(clause.culprit) +
              " silently, as universal and guessing machines do; a "
              "process has only the names that it receives or makes");
      return false;
    }
  auto storing = llvm::find_if(table.clauses, [](const Clause &clause) {
    return llvm::any_of(clause.written, isSlot);
  });
  for (const Clause &clause : table.clauses) {
    const rtm::Rule &rule = *clause.rule;
    if (clause.fault == Fault::ChoosesName && isShown(clause)) {
      diagnostics.error(
          rule.loc, "this rule lets " + spell(clause.culprit) +
                        " be a name that the machine was never given; a "
                        "process has only the names that it receives or makes");
    } else if (clause.fault == Fault::ExtrudesOldName && isShown(clause)) {
      diagnostics.error(
          rule.labelLoc,
          "this rule may extrude as " + spell(clause.culprit) +
              " a name that is already in use; a process extrudes "
              "only new names, as the guard 'fresh' demands");
    } else if (storing != table.clauses.end() && clause.extrudes() &&
               isShown(clause)) {
      diagnostics.error(
          rule.labelLoc,
          "this rule may extrude a name that lies on the tape, "
          "where 'fresh' does not look; a process cannot extrude a "
          "name that it holds");
      diagnostics.note(storing->rule->loc, "this rule puts a name on the tape");
    }
  }
  return refused.empty();
}

bool Refusals::checkBlankTape() {
  for (const Clause &clause : table.clauses) {
    if (clause.rule->write.kind != rtm::Symbol::Kind::Term)
      continue;
    refused.insert(&clause);
    diagnostics.error(clause.rule->loc,
                      "--strategy=direct needs a machine that leaves its tape "
                      "blank, but this rule writes a symbol");
    return false;
  }
  return true;
}

void Refusals::refusePartialInput(const State &state, const Step &step,
                                  const Facts &missed, bool isAlone) {
  const Clause &clause = *step.clause;
  if (!isShown(clause))
    return;
  // In the example, different variables stand for different names, none of
  // which is a constant.
  const rtm::Machine &machine = table.machine;
  std::map<Operand, std::string> spellings;
  FreshSpellings taken;
  auto name = [&](Operand operand) {
    Operand value = missed.valueOf(operand);
    if (!isSlot(value))
      return spellRtmWord(machine.constants[constantOf(value)]);
    rtm::VariableId variable = clause.variableAt(value);
    if (!spellings.contains(value))
      spellings[value] =
          "$" + taken.take(variable.isValid() ? machine.variables[variable]
                                              : StringRef("x"));
    return spellings[value];
  };
  auto term = [&](const std::string &head, Operand slot, size_t count) {
    SmallVector<std::string> names;
    while (names.size() < count)
      names.push_back(name(slot++));
    return count == 0 ? head : head + "(" + llvm::join(names, ", ") + ")";
  };

  std::string text = "in '" + term(state.text, 0, state.nameCount);
  if (const Symbol &read = table.symbols[step.read]; !table.staysBlank())
    text += "' at the symbol '" +
            term(read.text, clause.layout.firstOfCell, read.nameCount);
  text += "', '" + name(clause.channel) + "' accepts ";

  Operand first = clause.layout.firstObject;
  if (clause.objects.size() > 1)
    text +=
        "some tuples, but not '" + term("", first, clause.objects.size()) + "'";
  else if (clause.objects[0] != first && isAlone)
    text += "'" + name(clause.objects[0]) + "' and no other name";
  else if (missed.valueOf(first) != first)
    text += "some names, but not '" + name(first) + "'";
  else
    text += "some names, but not a new one";
  diagnostics.error(clause.rule->labelLoc,
                    text + "; a process cannot refuse a name");
  offerChannels(clause);
}

/// A rule that receives only some constants can have them in its channel.
void Refusals::offerChannels(const Clause &clause) {
  if (isSlot(clause.channel))
    return;
  const auto &constants = table.machine.constants;
  std::string values;
  for (Literal test : clause.tests)
    if (test.isEqual && !isSlot(test.right))
      values += "_" + constants[constantOf(test.right)].str();
  if (!values.empty())
    diagnostics.note(
        "to accept only certain values, give each a channel of its own, such "
        "as '" +
        spellRtmWord(constants[constantOf(clause.channel)].str() + values) +
        "'");
}

void Refusals::refuseIntricateInput(const Step &step) {
  if (isShown(*step.clause))
    diagnostics.error(step.clause->rule->labelLoc,
                      "the process would be too large: the rules for this "
                      "input tell too many cases apart");
}

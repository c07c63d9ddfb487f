#include "Passes/RtmToPi/RtmToPi.h"

#include "IR/Spelling.h"
#include "Passes/RtmToPi/Table.h"
#include "Support/Bounds.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

namespace {

/// Says why no process can follow a rule.
struct Refusal {
  SMLoc loc;
  std::string reason;
  std::string note = {};
  SMLoc noteLoc = {};
};

/// Each rule keeps its first refusal.
using Refusals = llvm::MapVector<const Clause *, Refusal>;

} // namespace

/// Refuses the rules that choose a name, or extrude one that may be in use.
static Refusals checkClauses(const Table &table) {
  auto storing = llvm::find_if(table.clauses, [](const Clause &clause) {
    return llvm::any_of(clause.written, isSlot);
  });
  Refusals refusals;
  for (const Clause &clause : table.clauses) {
    const rtm::Rule &rule = *clause.rule;
    auto culprit = [&] {
      return "'$" + table.machine.variables[clause.culprit.variable()].str() +
             "'";
    };
    bool chooses = clause.fault == Clause::Fault::ChoosesName;
    const char *onlyGiven =
        "; a process has only the names that it receives or makes";
    if (chooses && rule.label.kind == ActionKind::Tau) {
      // All else that is wrong with such a machine follows from this one fault.
      refusals.clear();
      refusals[&clause] = {
          rule.loc, "this rule chooses the name " + culprit() +
                        " silently, as universal and guessing machines do" +
                        onlyGiven};
      break;
    }
    if (chooses)
      refusals[&clause] = {rule.loc,
                           "this rule lets " + culprit() +
                               " be a name that the machine was never given" +
                               onlyGiven};
    else if (clause.fault == Clause::Fault::ExtrudesOldName)
      refusals[&clause] = {
          rule.labelLoc,
          "this rule may extrude as " + culprit() +
              " a name that is already in use; a process extrudes only new "
              "names, as the guard 'fresh' demands"};
    else if (storing != table.clauses.end() &&
             llvm::any_of(rule.label.objects,
                          std::mem_fn(&rtm::Object::isExtruded)))
      refusals[&clause] = {
          rule.labelLoc,
          "this rule may extrude a name that lies on the tape, where 'fresh' "
          "does not look; a process cannot extrude a name that it holds",
          "this rule puts a name on the tape", storing->rule->loc};
  }
  return refusals;
}

/// A rule that receives only some constants can have them in its channel.
static std::string offerChannels(const Clause &clause, const Table &table) {
  const auto &constants = table.machine.constants;
  std::string values;
  for (Literal test : clause.tests)
    if (test.isEqual && !isSlot(test.right))
      values += "_" + constants[constantOf(test.right)].str();
  if (isSlot(clause.channel) || values.empty())
    return "";
  return "to accept only certain values, give each a channel of its own, such "
         "as '" +
         spellRtmWord(constants[constantOf(clause.channel)].str() + values) +
         "'";
}

static Refusal explain(const RefusedInput &input, const Table &table) {
  const Clause &clause = *input.step->clause;
  if (!input.missed)
    return {clause.rule->labelLoc, "the process would be too large: the rules "
                                   "for this input tell too many cases apart"};
  // In the example, different variables stand for different names, none of
  // which is a constant.
  const rtm::Machine &machine = table.machine;
  std::map<Operand, std::string> spellings;
  FreshSpellings taken;
  auto name = [&](Operand operand) {
    Operand value = input.missed->valueOf(operand);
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

  std::string text =
      "in '" + term(input.state->text, 0, input.state->nameCount);
  if (const Symbol &read = table.symbols[input.step->read]; !table.staysBlank())
    text += "' at the symbol '" +
            term(read.text, clause.firstOfCell, read.nameCount);
  text += "', '" + name(clause.channel) + "' accepts ";

  Operand first = clause.firstObject;
  if (clause.objects.size() > 1)
    text +=
        "some tuples, but not '" + term("", first, clause.objects.size()) + "'";
  else if (clause.objects[0] != first && input.isAlone)
    text += "'" + name(clause.objects[0]) + "' and no other name";
  else if (input.missed->valueOf(first) != first)
    text += "some names, but not '" + name(first) + "'";
  else
    text += "some names, but not a new one";
  return {clause.rule->labelLoc, text + "; a process cannot refuse a name",
          offerChannels(clause, table)};
}

/// Whether the paper's construction covers `machine`.
static bool isAsInPaper(const rtm::Machine &machine) {
  return machine.isFinite() &&
         llvm::all_of(machine.rules, [](const rtm::Rule &rule) {
           return llvm::none_of(rule.label.objects, [&](rtm::Object object) {
             return object.isExtruded || rule.label.kind == ActionKind::Input;
           });
         });
}

std::optional<pi::Module> rtmpi::translateRtmToPi(const rtm::Machine &machine,
                                                  Diagnostics &diagnostics,
                                                  TapeUse tapeUse) {
  std::optional<Table> table = expandTable(machine, diagnostics);
  if (!table)
    return std::nullopt;
  Refusals refusals = checkClauses(*table);
  bool forbidsTape = tapeUse == TapeUse::Never;
  for (const Clause &clause : table->clauses)
    if (forbidsTape && refusals.empty() &&
        clause.rule->write.kind == rtm::Symbol::Kind::Term)
      refusals[&clause] = {clause.rule->loc,
                           "--strategy=direct needs a machine that leaves its "
                           "tape blank, but this rule writes a symbol"};
  if (refusals.empty()) {
    uint64_t work = bounds::decisionWork;
    for (const State &state : table->states)
      work += bounds::decisionWorkPerStep * state.steps.size();
    OfferPlanner planner{*table, Budget(work)};
    bool hasTape =
        !table->staysBlank() || (!forbidsTape && isAsInPaper(machine));
    pi::Module process = buildProcess(planner, hasTape);
    if (planner.refused.empty())
      return process;
    for (const RefusedInput &input : planner.refused)
      refusals.insert({input.step->clause, explain(input, *table)});
  }

  // A generated table repeats one fault many times.
  constexpr size_t mostShown = 5;
  for (size_t i = 0; i < std::min(refusals.size(), mostShown); ++i) {
    const Refusal &refusal = refusals.begin()[i].second;
    diagnostics.error(refusal.loc, refusal.reason);
    if (!refusal.note.empty())
      diagnostics.note(refusal.noteLoc, refusal.note);
  }
  if (refusals.size() > mostShown)
    diagnostics.note("the first " + Twine(mostShown) + " of " +
                     Twine(refusals.size()) + " refused rules are shown");
  return std::nullopt;
}

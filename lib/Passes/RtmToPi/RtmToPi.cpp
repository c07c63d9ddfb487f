#include "Passes/RtmToPi/RtmToPi.h"

#include "IR/Spelling.h"
#include "Passes/RtmToPi/Control.h"
#include "Passes/RtmToPi/Tape.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

static std::string firstVariable(const rtm::Machine &machine,
                                 const rtm::Rule &rule) {
  std::string spelling;
  rule.forEachName([&](rtm::Name name) {
    if (name.isVariable() && spelling.empty())
      spelling = "$" + spellRtmWord(machine.variables[name.variable()]);
  });
  return spelling;
}

static bool checkRule(const rtm::Machine &machine, const rtm::Rule &rule,
                      Diagnostics &diagnostics) {
  const rtm::Label &label = rule.label;
  if (llvm::any_of(label.objects, std::mem_fn(&rtm::Object::isExtruded)))
    diagnostics.error(rule.labelLoc,
                      "cannot translate a bound output to a process: it needs "
                      "infinitely many names, and the machine must be finite");
  else if (rule.hasVariables())
    diagnostics.error(rule.loc, "cannot translate this rule to a process: '" +
                                    firstVariable(machine, rule) +
                                    "' ranges over all names, and the machine "
                                    "must be finite");
  else if (label.kind == ActionKind::Input && !label.objects.empty())
    diagnostics.error(rule.labelLoc,
                      "cannot translate the input of a given name to a "
                      "process: an input prefix accepts every name");
  else
    return true;
  return false;
}

static bool checkRules(const rtm::Machine &machine, Diagnostics &diagnostics) {
  bool allPass = true;
  for (const rtm::Rule &rule : machine.rules)
    allPass &= checkRule(machine, rule, diagnostics);
  return allPass;
}

static pi::TermId buildInit(TermBuilder &builder, const FiniteTable &table) {
  Alphabet alphabet(builder, table);
  HeadChannels channels = builder.headChannels();
  SmallVector<pi::TermId> components{
      buildTape(builder, alphabet.symbols[FiniteTable::blank], channels)};
  components.append(buildControl(builder, table, alphabet, channels));

  builder.initComment = "The tape beside the control. Only the machine's own "
                        "actions are visible." +
                        alphabet.legend;
  SmallVector<pi::NameId> privateNames;
  llvm::append_range(privateNames, alphabet.states);
  llvm::append_range(privateNames, alphabet.symbols);
  return builder.restrict(channels.after(privateNames),
                          builder.parallel(components));
}

std::optional<pi::Module> rtmpi::translateRtmToPi(const rtm::Machine &machine,
                                                  Diagnostics &diagnostics) {
  if (!checkRules(machine, diagnostics))
    return std::nullopt;
  std::optional<FiniteTable> table = expandTable(machine, diagnostics);
  if (!table)
    return std::nullopt;

  TermBuilder builder(machine);
  builder.init = buildInit(builder, *table);
  builder.comment = "A reactive Turing machine as a process, after Luttik and "
                    "Yang (LMCS 17(1:14), 2021, section 3).";
  return std::move(static_cast<pi::Module &>(builder));
}

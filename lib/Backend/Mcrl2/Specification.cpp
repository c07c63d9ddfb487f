// A machine as one linear process, with a summand for each rule.
//
// 1. Make the summands of each rule (Summand.h).
// 2. Write the sorts and functions (Signature.h).
// 3. If the summands are too many, let those that differ only in their states
//    share one (Sharing.cpp).
// 4. Give the frequent actions their aliases, and write the process and `init`.
//
// mcrl22lps merges all summands with the same action into one, at a cubic cost
// to lps2lts, so a frequent action has an alias for every few summands.

#include "Backend/Mcrl2/Mcrl2.h"
#include "Backend/Mcrl2/ProcessText.h"
#include "Backend/Mcrl2/Summand.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using llvm::join;

using Texts = std::vector<std::string>;

/// The cost to lps2lts is cubic in the summands that have one action or alias.
static constexpr size_t mostWithoutAlias = 24, summandsPerAlias = 8;

static std::vector<Summand> collectSummands(const rtm::Machine &machine,
                                            Signature &signature) {
  std::vector<Summand> summands;
  const Constructor *lastState = nullptr;
  for (size_t i = 0; i < machine.rules.size(); ++i) {
    const rtm::Rule &rule = machine.rules[i];
    size_t first = summands.size();
    llvm::append_range(summands, summandsOf(rule, signature));
    if (summands.size() == first)
      continue;
    std::string &comment = summands[first].comment;
    if (auto heading = machine.headings.find(i);
        heading != machine.headings.end())
      comment = heading->second + "\n";
    const Constructor *state = &constructorOf(rule.source, signature.states);
    if (signature.numbersStates && std::exchange(lastState, state) != state)
      comment += state->name + " is " + machine.tags[rule.source.tag].str();
  }
  return summands;
}

static std::string headingOf(const Signature &signature) {
  Texts parameters{signature.state + ": " + signature.stateSort};
  for (const std::string &name : signature.registers)
    parameters.push_back(name + ": Name");
  if (signature.usesTape) {
    std::string half = ": List(" + signature.symbolSort + ")";
    parameters.insert(parameters.end(),
                      {signature.left + half,
                       signature.cell + ": " + signature.symbolSort,
                       signature.right + half});
  }
  return "proc " + signature.process + "(" + join(parameters, ", ") + ") =";
}

static std::string startOf(const rtm::Machine &machine,
                           const Signature &signature) {
  Texts values{constructorOf(machine.initial, signature.states).name};
  for (rtm::Name name : machine.initial.names)
    values.push_back(signature.constants[name.constant()]);
  while (values.size() <= signature.registers.size())
    values.push_back(signature.names.front());
  if (signature.usesTape)
    values.insert(values.end(), {"[]", signature.blank, "[]"});
  return signature.process + "(" + join(values, ", ") + ")";
}

Vocabulary rtmpi::writeMcrl2(const rtm::Machine &machine, unsigned poolSize,
                             raw_ostream &out) {
  Signature signature(machine, poolSize);
  std::vector<Summand> summands = collectSummands(machine, signature);
  out << "% A reactive Turing machine as a linear process: each summand is a "
         "rule.\n\n";
  signature.writeData(out);
  shareSummands(summands, signature, out);

  ProcessText text;
  llvm::raw_string_ostream heading(text.heading);
  writeWrapped(headingOf(signature), heading);
  for (Summand &each : summands)
    text.summands.push_back(
        {std::move(each.comment),
         (each.sum.empty() ? "(" : "sum " + each.sum + ": Name . (") +
             each.trigger + each.condition + ")",
         std::move(each.label),
         signature.process + "(" + signature.state + " = " + each.target +
             each.assignments + ")"});
  text.start = startOf(machine, signature);
  text.addAliases(mostWithoutAlias, summandsPerAlias, signature.spellings);

  text.write(out);
  return signature;
}

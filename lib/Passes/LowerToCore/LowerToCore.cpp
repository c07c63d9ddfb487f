#include "Passes/LowerToCore/LowerToCore.h"

#include "IR/Spelling.h"
#include "IR/Verifier.h"
#include "Passes/LowerToCore/Stages.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::core;

static void noteVisibleTuple(const pi::Module &process, const pi::Term &prefix,
                             Diagnostics &diagnostics) {
  const pi::Name &channel = process[prefix.channel];
  diagnostics.note(prefix.loc,
                   "'" + spellPiName(channel.spelling) + "' " +
                       (channel.isConstant ? "is" : "may be") +
                       " visible and does not carry exactly one name; such "
                       "actions appear as the paper's abbreviation, so their "
                       "labels change");
}

std::optional<pi::Module> rtmpi::lowerToCore(const pi::Module &process,
                                             Diagnostics &diagnostics,
                                             WrittenAs source) {
  CallGraph calls = analyzeCalls(process);
  bool isExpressible = checkConstructs(process, calls, source, diagnostics);
  std::optional<pi::TermId> visibleTuple =
      inferSorts(process, calls, diagnostics);
  if (!isExpressible || !visibleTuple)
    return std::nullopt;

  FreshSpellings spellings;
  for (const pi::Name &name : process.names)
    spellings.reserve(name.spelling);
  std::optional<pi::Module> result =
      removeDefinitions(process, calls, spellings, diagnostics);
  if (!result)
    return std::nullopt;
  removeTuples(*result, spellings);
  // Lowering adds parentheses, which a source at the limit has no room for.
  if (!verify(*result, diagnostics)) {
    diagnostics.note("that is its depth after lowering to the core calculus");
    return std::nullopt;
  }
  result->comment = process.comment;
  result->initComment = process.initComment;

  if (visibleTuple->isValid())
    noteVisibleTuple(process, process[*visibleTuple], diagnostics);
  return result;
}

pi::TermId rtmpi::findVisibleTuple(const pi::Module &process) {
  Diagnostics unheard(llvm::nulls());
  return inferSorts(process, analyzeCalls(process), unheard)
      .value_or(pi::TermId());
}

rtm::Machine rtmpi::abbreviateEmptyTuples(const rtm::Machine &machine) {
  rtm::Machine copy;
  copy.tags = machine.tags.clone();
  copy.constants = machine.constants.clone();
  copy.initial = machine.initial;
  copy.rules = machine.rules;
  copy.variables = machine.variables.clone();
  rtm::Name link = copy.variables.intern(withPrimes("w", [&](StringRef word) {
    return copy.variables.find(word).isValid();
  }));
  for (rtm::Rule &rule : copy.rules) {
    if (rule.label.kind == ActionKind::Tau || !rule.label.objects.empty())
      continue;
    bool isOutput = rule.label.kind == ActionKind::Output;
    rule.label.objects.push_back({link, isOutput});
    if (isOutput)
      rule.guards.push_back({rtm::Guard::Kind::Fresh, link, {}});
  }
  return copy;
}

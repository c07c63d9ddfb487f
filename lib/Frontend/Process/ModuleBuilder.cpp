#include "Frontend/Process/ModuleBuilder.h"

#include "Frontend/TokenText.h"
#include "IR/Pi/PiRecursion.h"
#include "IR/Verifier.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::pi;

void ModuleBuilder::reportDuplicate(StringRef name, SMLoc again, SMLoc first) {
  diagnostics.error(again, "duplicate definition of " + quoteExcerpt(name));
  diagnostics.note(first, "it is first defined here");
}

DefinitionId ModuleBuilder::declare(StringRef name, SMLoc loc) {
  DefinitionId id = module.declare(name, loc);
  if (auto [first, isNew] = definitions.try_emplace(name, id); !isNew)
    reportDuplicate(name, loc, module[first->second].loc);
  return id;
}

void ModuleBuilder::declareInitial(SMLoc loc) {
  if (initialLoc.isValid()) {
    diagnostics.error(loc, "duplicate initial process");
    diagnostics.note(initialLoc, "the first one is here");
  } else {
    initialLoc = loc;
  }
}

void ModuleBuilder::reportUnknown(StringRef callee, size_t argumentCount) {
  SMLoc loc = startOf(callee);
  std::string name = unquote(callee);
  // The search for a near miss is too costly for a message that nobody sees.
  if (diagnostics.hasTooManyErrors(loc))
    return;
  std::string message = "unknown process " + quoteExcerpt(name);
  std::vector<std::string> known(announced.begin(), announced.end());
  for (const Definition &definition : module.definitions)
    known.push_back(definition.name);
  std::optional<std::string> meant = findNearest(name, known);
  // Other notations have these words for `0`.
  constexpr StringRef nilWords[] = {"nil", "null", "stop", "zero", "end"};
  if (argumentCount == 0 &&
      llvm::is_contained(nilWords, StringRef(name).lower()))
    return diagnostics.error(
        loc, message + "; the process that does nothing is written '0'");
  if (!meant && argumentCount == 1 && !isCapitalised(name))
    message += "; if this is an input, add '.0'";
  diagnostics.error(loc, message + didYouMean(meant));
  if (meant)
    diagnostics.note(isDefined(*meant)
                         ? module[find(*meant)].loc
                         : startOf(*llvm::find(announced, *meant)),
                     quoteExcerpt(*meant) + " is defined here");
}

void ModuleBuilder::reportArgumentCount(StringRef name, SMLoc call,
                                        size_t given, size_t wanted,
                                        SMLoc defined) {
  diagnostics.error(call, quoteExcerpt(name) + " takes " +
                              counted(wanted, "argument") + ", but is given " +
                              Twine(given));
  diagnostics.note(defined, quoteExcerpt(name) + " is defined here");
}

void ModuleBuilder::noteCallsLeadingTo(DefinitionId id) {
  constexpr size_t shownAtEachEnd = 3;
  std::vector<DefinitionId> chain;
  for (; id.isValid() && firstCalls.count(id) != 0; id = firstCalls[id].first)
    chain.push_back(id);
  for (size_t i = 0; i < chain.size(); ++i) {
    if (i == shownAtEachEnd && chain.size() > 2 * shownAtEachEnd + 1) {
      i = chain.size() - shownAtEachEnd;
      diagnostics.note(Twine(i - shownAtEachEnd) + " calls are left out");
    }
    diagnostics.note(firstCalls[chain[i]].second,
                     "in " + quoteExcerpt(module[chain[i]].shownName()) +
                         ", which is called here");
  }
}

void ModuleBuilder::resolveCalls() {
  for (const PendingCall &call : calls) {
    DefinitionId id = call.instance;
    if (!id.isValid())
      if (std::string name = unquote(call.callee); !isExcused(name)) {
        id = find(name);
        if (!id.isValid())
          reportUnknown(call.callee, call.argumentCount);
      }
    bool fits =
        id.isValid() && module[id].parameters.size() == call.argumentCount;
    // The instances of a family tend to share their slips.
    if (id.isValid() && !fits && miscounted.insert(startOf(call.callee))) {
      reportArgumentCount(module[id].shownName(), startOf(call.callee),
                          call.argumentCount, module[id].parameters.size(),
                          module[id].loc);
      noteCallsLeadingTo(call.caller);
    }
    if (call.term.isValid() && fits)
      module.terms[call.term].callee = id;
    else if (call.term.isValid())
      module.terms[call.term] = Term();
  }
  if (!module.init.isValid())
    module.init = module.nil();
}

std::optional<Module> ModuleBuilder::finish() {
  replaceSelfCallsByReplication(module);
  if (!verify(module, diagnostics) || diagnostics.errorCount() != errorsBefore)
    return std::nullopt;
  warnOfMissedBinders(module, diagnostics);
  warnOfLoneConstants(module, diagnostics);
  return std::move(module);
}

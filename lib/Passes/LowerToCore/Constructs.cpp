// Finds the constructs for which the core calculus has no counterpart.

#include "Passes/LowerToCore/Stages.h"

#include "IR/Spelling.h"
#include "Support/SeenPlaces.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

namespace {

class ConstructChecker {
public:
  ConstructChecker(const Module &process, WrittenAs source,
                   Diagnostics &diagnostics)
      : process(process), source(source), diagnostics(diagnostics),
        heads(process.definitions.size()) {}

  void check(TermId root);

private:
  TermId skipRestrictions(TermId id) const;
  TermId headOf(TermId id);
  void checkSummand(TermId summand);
  void refuseTest(const Term &test);

  const Module &process;
  WrittenAs source;
  Diagnostics &diagnostics;
  IndexVector<DefinitionId, TermId> heads;
  SeenPlaces refusedSummands, refusedTests;
};

} // namespace

TermId ConstructChecker::skipRestrictions(TermId id) const {
  while (process[id].kind == TermKind::Restrict)
    id = process[id].body();
  return id;
}

/// The term that `id` is once restrictions and calls are looked through.
TermId ConstructChecker::headOf(TermId id) {
  DefinitionList passed;
  while (process[id].kind == TermKind::Call) {
    DefinitionId callee = process[id].callee;
    passed.push_back(callee);
    id = heads[callee].isValid() ? heads[callee]
                                 : skipRestrictions(process[callee].body);
  }
  for (DefinitionId callee : passed)
    heads[callee] = id;
  return id;
}

void ConstructChecker::checkSummand(TermId summand) {
  const Term &written = process[skipRestrictions(summand)];
  const Term &head = process[headOf(skipRestrictions(summand))];
  if (head.kind != TermKind::Parallel && head.kind != TermKind::Replicate)
    return;
  if (!refusedSummands.insert(written.loc))
    return;
  StringRef what = head.kind == TermKind::Parallel ? "a parallel composition"
                                                   : "a replication";
  diagnostics.error(written.loc,
                    "cannot lower " + what +
                        " as a summand: in the core calculus each summand "
                        "starts with a prefix");
  if (written.kind == TermKind::Call)
    diagnostics.note(head.loc, "'" + process[written.callee].shownName() +
                                   "' unfolds to " + what + " here");
}

void ConstructChecker::refuseTest(const Term &test) {
  auto inRule = [&](NameId id) {
    const Name &name = process[id];
    return name.isConstant ? spellRtmWord(name.spelling) : "$" + name.spelling;
  };
  if (!refusedTests.insert(test.loc))
    return;
  if (source == WrittenAs::Process)
    diagnostics.error(
        test.loc, Twine("cannot lower a ") +
                      (test.kind == TermKind::Match ? "match" : "mismatch") +
                      ": the core calculus cannot compare names");
  else
    diagnostics.error(
        test.loc, "cannot lower this rule: whether it fits depends on "
                  "whether '" +
                      inRule(test.names[0]) + "' is '" + inRule(test.names[1]) +
                      "', and the core calculus cannot compare names");
}

void ConstructChecker::check(TermId root) {
  walk(process, root, [&](TermId id) {
    const Term &term = process[id];
    if (term.kind == TermKind::Match || term.kind == TermKind::Mismatch)
      refuseTest(term);
    if (term.kind == TermKind::Sum)
      for (TermId summand : term.children)
        checkSummand(summand);
    return true;
  });
}

bool core::checkConstructs(const Module &process, const CallGraph &calls,
                           WrittenAs source, Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  ConstructChecker checker(process, source, diagnostics);
  for (DefinitionId id : process.definitions.ids())
    if (calls.reaches(id))
      checker.check(process[id].body);
  checker.check(process.init);
  return diagnostics.errorCount() == errorsBefore;
}

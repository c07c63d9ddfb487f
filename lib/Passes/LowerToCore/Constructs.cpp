// Finds the constructs for which the core calculus has no counterpart.

#include "Passes/LowerToCore/Stages.h"

#include "IR/Spelling.h"
#include "Support/SeenPlaces.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

static TermId skipRestrictions(const Module &process, TermId id) {
  while (process[id].kind == TermKind::Restrict)
    id = process[id].body();
  return id;
}

/// Returns the term that `id` is once restrictions and calls are looked
/// through. `heads` remembers that for each definition.
static TermId headOf(const Module &process, TermId id,
                     IndexVector<DefinitionId, TermId> &heads) {
  DefinitionList passed;
  while (process[id = skipRestrictions(process, id)].kind == TermKind::Call) {
    DefinitionId callee = passed.emplace_back(process[id].callee);
    id = heads[callee].isValid() ? heads[callee] : process[callee].body;
  }
  for (DefinitionId callee : passed)
    heads[callee] = id;
  return id;
}

static void refuseSummand(const Module &process, const Term &written,
                          const Term &head, Diagnostics &diagnostics) {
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

static void refuseTest(const Module &process, const Term &test,
                       WrittenAs source, Diagnostics &diagnostics) {
  auto inRule = [&](NameId id) {
    const Name &name = process[id];
    return name.isConstant ? spellRtmWord(name.spelling) : "$" + name.spelling;
  };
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

bool core::checkConstructs(const Module &process, const CallGraph &calls,
                           WrittenAs source, Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  IndexVector<DefinitionId, TermId> heads(process.definitions.size());
  SeenPlaces summands, tests;
  auto check = [&](TermId id) {
    const Term &term = process[id];
    if ((term.kind == TermKind::Match || term.kind == TermKind::Mismatch) &&
        tests.insert(term.loc))
      refuseTest(process, term, source, diagnostics);
    if (term.kind != TermKind::Sum)
      return true;
    for (TermId summand : term.children) {
      const Term &written = process[skipRestrictions(process, summand)];
      const Term &head = process[headOf(process, summand, heads)];
      if ((head.kind == TermKind::Parallel ||
           head.kind == TermKind::Replicate) &&
          summands.insert(written.loc))
        refuseSummand(process, written, head, diagnostics);
    }
    return true;
  };
  for (DefinitionId id : process.definitions.ids())
    if (calls.reaches(id))
      walk(process, process[id].body, check);
  walk(process, process.init, check);
  return diagnostics.errorCount() == errorsBefore;
}

// Finds what `init` reaches, refuses what the core calculus lacks there, and
// runs the other stages.

#include "Passes/LowerToCore/LowerToCore.h"

#include "IR/Spelling.h"
#include "IR/Verifier.h"
#include "Passes/LowerToCore/Stages.h"
#include "Support/Algorithms.h"
#include "Support/Places.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

CallGraph::CallGraph(ArrayRef<DefinitionId> roots, const CalleeTable &edges)
    : componentOf(edges.size()) {
  // Node 0 calls the roots, and node i + 1 is definition i. The search starts
  // at node 0, so the components that it reaches are those numbered before its
  // own.
  auto callees = [&](uint32_t node) -> ArrayRef<DefinitionId> {
    if (node == 0)
      return roots;
    return edges[DefinitionId(node - 1)];
  };
  Components found = findComponents(
      edges.size() + 1, [&](uint32_t node) { return callees(node).size(); },
      [&](uint32_t node, uint32_t i) { return callees(node)[i].index() + 1; });
  components.resize(found.of[0]);
  for (DefinitionId id : edges.ids()) {
    componentOf[id] = found.of[id.index() + 1];
    if (reaches(id))
      components[componentOf[id]].push_back(id);
  }
}

/// The components of the definitions that `init` reaches.
static CallGraph analyzeCalls(const Module &process) {
  auto calleesOf = [&](TermId root) {
    DefinitionList callees;
    walk(process, root, [&](TermId id) {
      if (process[id].kind == TermKind::Call)
        callees.push_back(process[id].callee);
      return true;
    });
    return callees;
  };
  CalleeTable edges;
  for (const Definition &definition : process.definitions)
    edges.add(calleesOf(definition.body));
  return {calleesOf(process.init), edges};
}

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

/// Refuses matches, and `|` and `!` as summands.
static bool checkConstructs(const Module &process, const CallGraph &calls,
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

std::optional<Module> rtmpi::lowerToCore(const Module &process,
                                         Diagnostics &diagnostics,
                                         WrittenAs source) {
  CallGraph calls = analyzeCalls(process);
  bool isExpressible = checkConstructs(process, calls, source, diagnostics);
  std::optional<TermId> visibleTuple = inferSorts(process, calls, diagnostics);
  if (!isExpressible || !visibleTuple)
    return std::nullopt;

  FreshSpellings spellings;
  for (const Name &name : process.names)
    spellings.reserve(name.spelling);
  std::optional<Module> result =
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

  if (visibleTuple->isValid()) {
    const Term &prefix = process[*visibleTuple];
    const Name &channel = process[prefix.channel];
    diagnostics.note(
        prefix.loc,
        "'" + spellPiName(channel.spelling) + "' " +
            (channel.isConstant ? "is" : "may be") +
            " visible and does not carry exactly one name; such actions appear "
            "as the paper's abbreviation, so their labels change");
  }
  return result;
}

TermId rtmpi::findVisibleTuple(const Module &process) {
  Diagnostics unheard(llvm::nulls());
  return inferSorts(process, analyzeCalls(process), unheard).value_or(TermId());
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

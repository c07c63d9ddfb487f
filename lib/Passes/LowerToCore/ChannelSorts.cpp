// Infers the sorts of a process's names, with ML's rule for definitions: those
// that call each other share sorts, and any other call gets a copy. So one
// forwarder can serve channels of pairs and channels of signals.
//
// Copying can be exponential. Past a budget that is linear in the process, all
// further calls share, which can only refuse more.

#include "IR/Spelling.h"
#include "Passes/LowerToCore/SortGraph.h"
#include "Passes/LowerToCore/Stages.h"
#include "Support/Bounds.h"
#include "Support/Budget.h"
#include "Support/Counted.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

namespace {

class SortInference {
public:
  SortInference(const Module &process, const CallGraph &calls,
                Diagnostics &diagnostics);
  std::optional<TermId> run();

private:
  SmallVector<SortId> sortsOf(ArrayRef<NameId> names) const;
  void constrainPrefix(TermId id);
  void constrainCall(const Term &call, DefinitionId caller);
  void constrain(TermId root, DefinitionId owner);
  void reportConflict(UseId earlier, UseId later);

  const Module &process;
  const CallGraph &calls;
  Diagnostics &diagnostics;
  SortGraph graph;
  IndexVector<NameId, SortId> sortOf;
  IndexVector<UseId, TermId> uses;
  llvm::DenseSet<UseId> reported;
  Budget copyBudget;
};

} // namespace

SortInference::SortInference(const Module &process, const CallGraph &calls,
                             Diagnostics &diagnostics)
    : process(process), calls(calls), diagnostics(diagnostics),
      graph([this](UseId a, UseId b) { reportConflict(a, b); }),
      copyBudget(bounds::coreSize + bounds::coreGrowth * process.terms.size()) {
  for (const Name &name : process.names) {
    NameId id = sortOf.add(graph.fresh());
    if (name.isConstant)
      graph.expose(sortOf[id]);
  }
}

SmallVector<SortId> SortInference::sortsOf(ArrayRef<NameId> names) const {
  SmallVector<SortId> sorts;
  for (NameId name : names)
    sorts.push_back(sortOf[name]);
  return sorts;
}

void SortInference::constrainPrefix(TermId id) {
  const Term &prefix = process[id];
  SortId used = graph.carrying(sortsOf(prefix.names),
                               prefix.kind == TermKind::Input, uses.add(id));
  graph.unify(sortOf[prefix.channel], used);
}

void SortInference::constrainCall(const Term &call, DefinitionId caller) {
  SmallVector<SortId> parameters = sortsOf(process[call.callee].parameters);
  bool isRecursive = caller.isValid() && calls.areTogether(caller, call.callee);
  if (!isRecursive && !copyBudget.isSpent())
    copyBudget.spend(graph.instantiate(parameters));
  for (size_t i = 0; i < parameters.size(); ++i)
    graph.unify(sortOf[call.names[i]], parameters[i]);
}

void SortInference::constrain(TermId root, DefinitionId owner) {
  walk(process, root, [&](TermId id) {
    const Term &term = process[id];
    if (term.kind == TermKind::Input || term.kind == TermKind::Output)
      constrainPrefix(id);
    else if (term.kind == TermKind::Call)
      constrainCall(term, owner);
    return true;
  });
}

static std::string countNames(const Term &prefix) {
  return prefix.names.empty() ? "no names"
                              : counted(prefix.names.size(), "name");
}

/// Reports one error for each channel, however often it is misused.
void SortInference::reportConflict(UseId earlier, UseId later) {
  if (!reported.insert(earlier).second)
    return;
  const Term &first = process[uses[earlier]];
  const Term &second = process[uses[later]];
  diagnostics.error(second.loc,
                    "cannot lower a channel with two tuple lengths: '" +
                        spellPiName(process[second.channel].spelling) +
                        "' carries " + countNames(second) + " here");
  diagnostics.note(first.loc,
                   "'" + spellPiName(process[first.channel].spelling) + "'" +
                       (first.channel == second.channel
                            ? ""
                            : ", which may be the same channel,") +
                       " carries " + countNames(first) + " here");
}

std::optional<TermId> SortInference::run() {
  for (const DefinitionList &component : calls.calleesFirst())
    for (DefinitionId id : component)
      constrain(process[id].body, id);
  constrain(process.init, {});
  if (!reported.empty())
    return std::nullopt;
  UseId visible = graph.firstVisibleTuple();
  return visible.isValid() ? uses[visible] : TermId();
}

std::optional<TermId> core::inferSorts(const Module &process,
                                       const CallGraph &calls,
                                       Diagnostics &diagnostics) {
  return SortInference(process, calls, diagnostics).run();
}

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
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

static std::string countNames(const Term &prefix) {
  return prefix.names.empty() ? "no names"
                              : counted(prefix.names.size(), "name");
}

static void reportConflict(const Module &process, const Term &first,
                           const Term &second, Diagnostics &diagnostics) {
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

std::optional<TermId> core::inferSorts(const Module &process,
                                       const CallGraph &calls,
                                       Diagnostics &diagnostics) {
  SortGraph graph;
  IndexVector<NameId, SortId> sortOf;
  for (const Name &name : process.names)
    if (NameId id = sortOf.add(graph.fresh()); name.isConstant)
      graph.expose(sortOf[id]);
  auto sortsOf = [&](ArrayRef<NameId> names) {
    return llvm::to_vector(
        llvm::map_range(names, [&](NameId name) { return sortOf[name]; }));
  };

  IndexVector<UseId, TermId> uses;
  Budget copies(bounds::coreSize + bounds::coreGrowth * process.terms.size());
  auto constrain = [&](TermId id, DefinitionId owner) {
    const Term &term = process[id];
    if (term.channel.isValid())
      graph.unify(
          sortOf[term.channel],
          graph.carrying(sortsOf(term.names), term.bindsNames(), uses.add(id)));
    if (term.kind != TermKind::Call)
      return true;
    auto parameters = sortsOf(process[term.callee].parameters);
    bool isRecursive = owner.isValid() && calls.areTogether(owner, term.callee);
    if (!isRecursive && !copies.isSpent())
      copies.spend(graph.instantiate(parameters));
    for (auto [argument, parameter] : llvm::zip(term.names, parameters))
      graph.unify(sortOf[argument], parameter);
    return true;
  };
  for (const DefinitionList &component : calls.calleesFirst())
    for (DefinitionId owner : component)
      walk(process, process[owner].body,
           [&](TermId id) { return constrain(id, owner); });
  walk(process, process.init, [&](TermId id) { return constrain(id, {}); });

  // A channel gets one error, however often it is misused.
  llvm::DenseSet<UseId> reported;
  for (auto [earlier, later] : graph.conflicts)
    if (reported.insert(earlier).second)
      reportConflict(process, process[uses[earlier]], process[uses[later]],
                     diagnostics);
  if (!reported.empty())
    return std::nullopt;
  UseId visible = graph.firstVisibleTuple();
  return visible.isValid() ? uses[visible] : TermId();
}

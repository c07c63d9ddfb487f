// An output in place of a call takes a silent step. That is harmless after a
// prefix, but it would resolve a sum and make a replication diverge, so there
// the call is inlined, as is every call outside prefixes.
//
// In `def A = a.(A + b)` that would never end. A cycle of inlined calls passes
// through a prefix, so it is cut by outlining the prefix's continuation:
// `def A = a.K; def K = a.K + b`. A long chain of them is cut likewise, or the
// result would nest too deeply to be read back. Linear in the process.

#include "Passes/LowerToCore/Stages.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

namespace {

struct InlinedCall {
  TermId call;
  /// The body of the nearest prefix above. Invalid outside prefixes.
  TermId continuation;
  DefinitionId caller;
};

} // namespace

static void findInlinedCalls(const Module &process, TermId root,
                             DefinitionId owner,
                             std::vector<InlinedCall> &found) {
  struct Position {
    TermId term, continuation;
    bool mustInline;
  };
  SmallVector<Position> pending{{root, TermId(), true}};
  while (!pending.empty()) {
    auto [id, continuation, mustInline] = pending.pop_back_val();
    const Term &term = process[id];
    if (term.kind == TermKind::Call && mustInline)
      found.push_back({id, continuation, owner});
    mustInline |=
        term.kind == TermKind::Sum || term.kind == TermKind::Replicate;
    for (TermId child : term.children)
      pending.push_back(term.isPrefix()
                            ? Position{child, child, false}
                            : Position{child, continuation, mustInline});
  }
}

static bool isEmpty(const Module &process, TermId root,
                    const llvm::DenseSet<DefinitionId> &emptyDefinitions) {
  bool acts = false;
  walk(process, root, [&](TermId id) {
    const Term &term = process[id];
    acts |= term.isPrefix() || (term.kind == TermKind::Call &&
                                !emptyDefinitions.contains(term.callee));
    return !acts;
  });
  return !acts;
}

static std::map<TermId, DefinitionId>
cutCyclesAndLongChains(const Module &process, ArrayRef<InlinedCall> inlined) {
  // Each inlined call nests the result deeper, so a chain is cut this often.
  constexpr unsigned longestChain = 64;
  CalleeTable edges(process.definitions.size());
  IndexVector<DefinitionId, SmallVector<InlinedCall, 1>> sitesIn(edges.size());
  DefinitionList callers;
  for (const InlinedCall &site : inlined) {
    edges[site.caller].push_back(process[site.call].callee);
    sitesIn[site.caller].push_back(site);
    callers.push_back(site.caller);
  }
  CallGraph cycles(callers, edges);
  std::map<TermId, DefinitionId> outlined;
  IndexVector<DefinitionId, unsigned> chainBelow(edges.size(), 0);
  auto plan = [&](const InlinedCall &site) {
    DefinitionId callee = process[site.call].callee;
    if (site.continuation.isValid() &&
        (cycles.areTogether(site.caller, callee) ||
         chainBelow[callee] >= longestChain))
      outlined.emplace(site.continuation, site.caller);
    else
      chainBelow[site.caller] =
          std::max(chainBelow[site.caller], chainBelow[callee] + 1);
  };
  for (const DefinitionList &component : cycles.calleesFirst())
    for (DefinitionId caller : component)
      llvm::for_each(sitesIn[caller], plan);
  return outlined;
}

CallPlan::CallPlan(const Module &process, const CallGraph &calls) {
  std::vector<InlinedCall> inlined;
  for (const DefinitionList &component : calls.calleesFirst()) {
    for (DefinitionId id : component) {
      findInlinedCalls(process, process[id].body, id, inlined);
      if (isEmpty(process, process[id].body, emptyDefinitions))
        emptyDefinitions.insert(id);
    }
  }
  outlined = cutCyclesAndLongChains(process, inlined);
  findInlinedCalls(process, process.init, {}, inlined);
  for (const InlinedCall &site : inlined)
    inlinedCalls.insert(site.call);
}

// Milner's encoding of recursion: `def A(x) = P` becomes the server `!a(x).P`
// on a private channel, and a call that is not inlined becomes `a<y>`.
//
// Each such output has exactly one receiver, always ready, and stands for at
// least one component of the source. So its step is inert, and it keeps a
// finite state space finite. Linear in the result, which a budget bounds.
//
// An output in place of a call takes a silent step. That is harmless after a
// prefix, but it would resolve a sum and make a replication diverge, so there
// the call is inlined, as is every call outside prefixes.
//
// In `def A = a.(A + b)` that would never end. A cycle of inlined calls passes
// through a prefix, so it is cut by outlining the prefix's continuation:
// `def A = a.K; def K = a.K + b`. A long chain of them is cut likewise, or the
// result would nest too deeply to be read back. Linear in the process.

#include "IR/Pi/PiCopy.h"
#include "IR/Spelling.h"
#include "Passes/LowerToCore/Stages.h"
#include "Support/Bounds.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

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

void findInlinedCalls(const Module &process, TermId root, DefinitionId owner,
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

std::map<TermId, DefinitionId>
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
  for (const DefinitionList &component : cycles.components)
    for (DefinitionId caller : component)
      llvm::for_each(sitesIn[caller], plan);
  return outlined;
}

/// Says which calls are inlined, and which become outputs.
struct CallPlan {
  CallPlan(const Module &process, const CallGraph &calls) {
    std::vector<InlinedCall> inlined;
    for (const DefinitionList &component : calls.components)
      for (DefinitionId id : component) {
        findInlinedCalls(process, process[id].body, id, inlined);
        bool acts = false;
        walk(process, process[id].body, [&](TermId each) {
          const Term &term = process[each];
          acts |= term.isPrefix() || (term.kind == TermKind::Call &&
                                      !emptyDefinitions.contains(term.callee));
          return !acts;
        });
        if (!acts)
          emptyDefinitions.insert(id);
      }
    outlined = cutCyclesAndLongChains(process, inlined);
    findInlinedCalls(process, process.init, {}, inlined);
    for (const InlinedCall &site : inlined)
      inlinedCalls.insert(site.call);
  }

  llvm::DenseSet<TermId> inlinedCalls;
  /// The definitions that unfold to no prefix at all. A call of one is `0`.
  llvm::DenseSet<DefinitionId> emptyDefinitions;
  /// The continuations of prefixes that must be treated as definitions of their
  /// own for inlining to end, and the definition in which each stands.
  std::map<TermId, DefinitionId> outlined;
};

/// A term of the source that is reached through a channel.
struct Server {
  DefinitionId origin;
  SmallVector<NameId, 4> parameters;
  /// The channel is a name of the result. It is invalid until the first
  /// request.
  NameId channel;
};

/// Stands in the result for a call or an outlined term, until it is inlined or
/// becomes a request.
struct Stub {
  /// The key of a server.
  TermId body;
  bool isInlined;
};

/// `Cell` gives `cell`. `Init` would give a keyword, so it gives `init'`.
std::string channelSpelling(StringRef definitionName) {
  std::string word =
      definitionName.take_front().lower() + definitionName.substr(1).str();
  return spellPiName(word) == word ? word : word + "'";
}

class DefinitionRemover {
public:
  DefinitionRemover(const Module &source, const CallGraph &calls,
                    FreshSpellings &spellings)
      : source(source), plan(source, calls), spellings(spellings) {
    uint64_t size = 0;
    for (const Term &term : source.terms)
      size += 1 + term.names.size();
    budget = Budget(bounds::coreSize + bounds::coreGrowth * size);
    for (NameId id : source.constants())
      copier.imageOf(id);
    for (DefinitionId id : source.definitions.ids())
      servers[source[id].body] = {id, source[id].parameters, {}};
    // Inner terms have lower numbers, so `freeNames` finds them done.
    for (auto [body, origin] : plan.outlined) {
      if (budget.isSpent())
        break;
      Server server{origin, freeNames(body), {}};
      spend(server.parameters.size(), source[body].loc);
      servers[body] = std::move(server);
    }
  }

  std::optional<Module> run(Diagnostics &diagnostics) {
    SmallVector<TermId> components{lower(source.init)};
    SmallVector<NameId> channels;
    while (channels.size() < requested.size() && !budget.isSpent()) {
      TermId body = requested[channels.size()];
      NameId channel = channels.emplace_back(servers[body].channel);
      SmallVector<NameId> parameters = copier.bind(servers[body].parameters);
      components.push_back(
          result.replicate(result.input(channel, parameters, lower(body))));
    }
    if (budget.isSpent()) {
      diagnostics.error(overflowLoc,
                        "inlining here makes the lowered process too large");
      diagnostics.note("calls are inlined outside prefixes, in sums and under "
                       "'!'; a call directly after a prefix is not");
      return std::nullopt;
    }
    result.init = result.restrict(channels, result.parallel(components));
    return std::move(result);
  }

private:
  /// Blames the outermost call that is being inlined, or else `loc`.
  void spend(size_t amount, SMLoc loc) {
    if (!budget.isSpent() && !budget.spend(amount))
      overflowLoc = expanding.isValid() ? expandingLoc : loc;
  }

  /// Returns the free names of `root` that are not constants.
  SmallVector<NameId, 4> freeNames(TermId root) const {
    llvm::DenseSet<NameId> seen;
    SmallVector<NameId, 4> free;
    auto see = [&](ArrayRef<NameId> names, bool areBound) {
      for (NameId name : names)
        if (seen.insert(name).second && !areBound && !source[name].isConstant)
          free.push_back(name);
    };
    walk(source, root, [&](TermId id) {
      if (auto inner = servers.find(id); inner != servers.end()) {
        see(inner->second.parameters, /*areBound=*/false);
        return false;
      }
      if (source[id].channel.isValid())
        see(source[id].channel, /*areBound=*/false);
      see(source[id].names, source[id].bindsNames());
      return true;
    });
    return free;
  }

  /// Copies `root` into the result, down to the stubs.
  TermId copy(TermId root) {
    return copier.copy(root, nullptr, [&](TermId id) {
      const Term &term = source[id];
      auto addStub = [&](Stub stub, ArrayRef<NameId> arguments) {
        return result.call(stubs.add(stub), copier.imagesOf(arguments),
                           term.loc);
      };
      spend(1 + term.names.size(), term.loc);
      if (id != root && plan.outlined.contains(id))
        return addStub({id, false}, servers[id].parameters);
      if (term.kind != TermKind::Call)
        return TermId();
      if (plan.emptyDefinitions.contains(term.callee))
        return result.nil(term.loc);
      return addStub({source[term.callee].body, plan.inlinedCalls.contains(id)},
                     term.names);
    });
  }

  TermId expandStub(const Term &call) {
    auto [body, isInlined] = stubs[call.callee];
    Server &server = servers[body];
    if (isInlined) {
      for (auto [parameter, name] : llvm::zip(server.parameters, call.names))
        copier.images[parameter] = name;
      return copy(body);
    }
    if (!server.channel.isValid()) {
      server.channel = result.binder(
          spellings.take(channelSpelling(source[server.origin].name)));
      requested.push_back(body);
    }
    spend(call.names.size(), call.loc);
    return result.output(server.channel, call.names, result.nil(), call.loc);
  }

  /// Replaces the stubs in place and in source order, so that nothing recurses.
  /// The result is meaningless if the budget has run out.
  TermId lower(TermId root) {
    TermId top = copy(root);
    auto enter = [&](TermId id) {
      while (result[id].kind == TermKind::Call && !budget.isSpent()) {
        Term call = result[id];
        if (!expanding.isValid())
          std::tie(expanding, expandingLoc) = std::pair(id, call.loc);
        TermId expanded = expandStub(call);
        result.terms[id] = result[expanded];
      }
      return !budget.isSpent();
    };
    walk(result, top, enter, [&](TermId id) {
      if (id == expanding)
        expanding = {};
    });
    return top;
  }

  const Module &source;
  const CallPlan plan;
  FreshSpellings &spellings;
  Module result;
  TermCopier copier{source, result};
  /// The key of a server is its body in the source.
  llvm::DenseMap<TermId, Server> servers;
  std::vector<TermId> requested;
  /// Each call in the result is one of these.
  IndexVector<DefinitionId, Stub> stubs;
  /// It counts the terms of the result, and their occurrences of names.
  Budget budget;
  /// The outermost stub that is being expanded.
  TermId expanding;
  SMLoc expandingLoc, overflowLoc;
};

} // namespace

std::optional<Module> core::removeDefinitions(const Module &process,
                                              const CallGraph &calls,
                                              FreshSpellings &spellings,
                                              Diagnostics &diagnostics) {
  return DefinitionRemover(process, calls, spellings).run(diagnostics);
}

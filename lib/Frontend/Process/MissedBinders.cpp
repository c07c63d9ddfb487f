// 1. Number the calls in source order, so that those under a binder form a
// range.
// 2. For each constant that is spelt like a binder, search from the definitions
//    that use it back through their callers. This finds the calls that lead to
//    it.
// 3. Warn of the innermost binder of that spelling over each such call.
//
// Most files need no search. The searches share a budget that is linear in the
// module, and so a huge file with very many such constants is checked in part.
//
// A `new` that misses its neighbours is found apart from this, in one walk.

#include "Frontend/Process/ModuleBuilder.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

#include <map>
#include <vector>

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

struct Use {
  DefinitionId definition;
  TermId term;
};

struct Binder {
  NameId name;
  StringRef role;
  /// The range of the calls in its scope.
  size_t firstCall, endCall;
};

struct Miss {
  StringRef role;
  Use use;
};

void forEachConstant(const Module &module, const Term &term,
                     llvm::function_ref<void(NameId)> visit) {
  if (term.channel.isValid() && module[term.channel].isConstant)
    visit(term.channel);
  for (NameId name : term.names)
    if (module[name].isConstant)
      visit(name);
}

class MissFinder {
public:
  explicit MissFinder(const Module &module)
      : module(module), callsOf(module.definitions.size()) {
    for (const Term &term : module.terms)
      if (term.kind == TermKind::Call)
        noteArguments(term);
    for (DefinitionId id : module.definitions.ids()) {
      size_t firstCall = callers.size();
      index(id, module[id].body);
      for (NameId parameter : module[id].parameters)
        if (renamingParameters.contains(parameter) &&
            !suppliedParameters.contains(parameter))
          addBinder(parameter, "parameter", firstCall);
    }
    index(DefinitionId(), module.init);
  }

  /// A call counts only against the innermost binder over it.
  std::map<NameId, Miss> find() {
    std::map<NameId, Miss> misses;
    for (NameId constant : module.constants()) {
      auto namesakes = binders.find(module[constant].spelling);
      if (namesakes == binders.end() || steps >= budget)
        continue;
      std::map<size_t, Use> calls = callsLeadingTo(constant);
      for (const Binder &binder : namesakes->second) {
        auto first = calls.lower_bound(binder.firstCall);
        auto end = calls.lower_bound(binder.endCall);
        if (first != end)
          misses[binder.name] = {binder.role, first->second};
        calls.erase(first, end);
      }
    }
    return misses;
  }

private:
  /// A parameter `a` that is only ever given an `a` is either the constant, or
  /// stands for another binder that gets the warning. One that is given the
  /// constant `a` is plainly known to be another name.
  void noteArguments(const Term &call) {
    for (auto [parameter, argument] :
         llvm::zip(module[call.callee].parameters, call.names))
      if (module[parameter].spelling != module[argument].spelling)
        renamingParameters.insert(parameter);
      else if (module[argument].isConstant)
        suppliedParameters.insert(parameter);
  }

  void addBinder(NameId name, StringRef role, size_t firstCall) {
    if (firstCall != callers.size())
      binders[module[name].spelling].push_back(
          {name, role, firstCall, callers.size()});
  }

  /// `owner` is invalid for the initial process.
  void index(DefinitionId owner, TermId body) {
    SmallVector<size_t> firstCalls;
    auto enter = [&](TermId id) {
      firstCalls.push_back(callers.size());
      if (module[id].kind == TermKind::Call) {
        callsOf[module[id].callee].push_back(callers.size());
        callers.push_back(owner);
      }
      if (owner.isValid())
        forEachConstant(module, module[id], [&](NameId name) {
          uses[name].push_back({owner, id});
        });
      return true;
    };
    walk(module, body, enter, [&](TermId id) {
      const Term &term = module[id];
      size_t firstCall = firstCalls.pop_back_val();
      if (term.bindsNames())
        for (NameId name : term.names)
          addBinder(name, term.isPrefix() ? "received name" : "private name",
                    firstCall);
    });
  }

  /// Maps each call that leads to `constant` to the nearest use of it.
  std::map<size_t, Use> callsLeadingTo(NameId constant) {
    std::map<size_t, Use> calls;
    llvm::MapVector<DefinitionId, Use> reached;
    for (Use use : uses[constant])
      reached.insert({use.definition, use});
    for (size_t next = 0; next != reached.size(); ++next) {
      auto [definition, use] = reached.begin()[next];
      for (size_t call : callsOf[definition]) {
        calls.emplace(call, use);
        if (callers[call].isValid())
          reached.insert({callers[call], use});
      }
    }
    steps += calls.size();
    return calls;
  }

  const Module &module;
  /// The definition that holds each call.
  std::vector<DefinitionId> callers;
  IndexVector<DefinitionId, SmallVector<size_t, 2>> callsOf;
  llvm::DenseMap<NameId, SmallVector<Use, 1>> uses;
  llvm::DenseSet<NameId> renamingParameters, suppliedParameters;
  /// The binders of each spelling are listed with inner ones before outer ones.
  llvm::StringMap<SmallVector<Binder, 1>> binders;
  size_t steps = 0, budget = 100'000 + 4 * module.terms.size();
};

} // namespace

/// Each `new` is checked against the innermost composition or sum around it. A
/// constant of its spelling in there cannot be in its scope.
static void warnOfShortScopes(const Module &module, TermId body,
                              SeenPlaces &reported, Diagnostics &diagnostics) {
  struct Group {
    size_t start;
    SmallVector<NameId> restricted = {};
  };
  std::vector<Group> groups;
  llvm::StringMap<std::pair<size_t, SMLoc>> lastUses;
  size_t clock = 0;
  auto isGroup = [](const Term &term) {
    return term.kind == TermKind::Parallel || term.kind == TermKind::Sum;
  };
  auto enter = [&](TermId id) {
    const Term &term = module[id];
    ++clock;
    if (isGroup(term))
      groups.push_back({clock});
    else if (term.kind == TermKind::Restrict && !groups.empty())
      llvm::append_range(groups.back().restricted, term.names);
    forEachConstant(module, term, [&](NameId name) {
      lastUses[module[name].spelling] = {clock, term.loc};
    });
    return true;
  };
  walk(module, body, enter, [&](TermId id) {
    if (!isGroup(module[id]))
      return;
    for (NameId binder : groups.back().restricted) {
      auto [time, loc] = lastUses.lookup(module[binder].spelling);
      if (time < groups.back().start || !reported.insert(module[binder].loc))
        continue;
      std::string name = quoteExcerpt(module[binder].spelling);
      diagnostics.warning(
          module[binder].loc,
          "the private name " + name + " does not reach across '" +
              (module[id].kind == TermKind::Sum ? "+" : "|") +
              "'; put both sides in parentheses under the restriction, or "
              "rename it if the two are meant to differ");
      diagnostics.note(loc, "this uses the public constant " + name);
    }
    groups.pop_back();
  });
}

void frontend::warnOfMissedBinders(const Module &module,
                                   Diagnostics &diagnostics) {
  SeenPlaces shortScopes, misses;
  for (DefinitionId id : module.definitions.ids())
    warnOfShortScopes(module, module[id].body, shortScopes, diagnostics);
  warnOfShortScopes(module, module.init, shortScopes, diagnostics);
  for (const auto &[binder, miss] : MissFinder(module).find()) {
    if (!misses.insert(module[binder].loc))
      continue;
    std::string name = quoteExcerpt(module[binder].spelling);
    std::string callee = quoteExcerpt(module[miss.use.definition].shownName());
    diagnostics.warning(module[binder].loc,
                        "the " + miss.role + " " + name +
                            " does not reach into " + callee +
                            "; pass it as an argument, or rename it if the two "
                            "are meant to differ");
    diagnostics.note(module[miss.use.term].loc,
                     callee + " uses the public constant " + name + " here");
  }
}

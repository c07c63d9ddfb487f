// The verifier searches depth-first over the calls that stand outside every
// prefix, in time that is linear in the module.
//
// 1. On reaching a new definition, push it on `path` and collect those calls.
// 2. Follow each call. One to a definition on `path` closes a cycle: report it.
// 3. When no call is left, pop the definition and mark it as settled.

#include "IR/Pi/PiRecursion.h"

#include "Support/Excerpt.h"
#include "Support/SeenPlaces.h"

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

class CycleFinder {
public:
  CycleFinder(const Module &module, Diagnostics &diagnostics)
      : module(module), diagnostics(diagnostics),
        places(module.definitions.size(), unseen) {}

  void searchFrom(DefinitionId root) {
    follow(root);
    while (!path.empty()) {
      Step &step = path.back();
      if (step.followed < step.calls.size())
        follow(module[step.calls[step.followed++]].callee);
      else
        places[path.pop_back_val().definition] = settled;
    }
  }

private:
  struct Step {
    TermId currentCall() const { return calls[followed - 1]; }

    DefinitionId definition;
    SmallVector<TermId, 2> calls;
    unsigned followed = 0;
  };

  static constexpr size_t unseen = SIZE_MAX, settled = SIZE_MAX - 1;
  static constexpr size_t maxStepsShown = 6;

  void follow(DefinitionId callee) {
    size_t &place = places[callee];
    if (place == unseen) {
      place = path.size();
      path.push_back({callee, unguardedCalls(callee)});
    } else if (place != settled) {
      report(ArrayRef<Step>(path).drop_front(place));
      // One cycle through a definition is enough.
      place = settled;
    }
  }

  SmallVector<TermId, 2> unguardedCalls(DefinitionId definition) const {
    SmallVector<TermId, 2> calls;
    walk(module, module[definition].body, [&](TermId id) {
      if (module[id].kind == TermKind::Call)
        calls.push_back(id);
      return !module[id].isPrefix();
    });
    return calls;
  }

  std::string nameOf(DefinitionId id) const {
    return quoteExcerpt(module[id].shownName());
  }

  void report(ArrayRef<Step> cycle) {
    if (!reported.insert(module[cycle.front().currentCall()].loc))
      return;
    ArrayRef<Step> shown = cycle.take_front(maxStepsShown);
    std::string route;
    for (const Step &step : shown)
      route += nameOf(step.definition) + " -> ";
    if (shown.size() < cycle.size())
      route += "... -> ";
    diagnostics.error(module[cycle.front().currentCall()].loc,
                      "unguarded recursion: " + route +
                          nameOf(cycle.front().definition) +
                          " passes through no input, output or 'tau'");
    for (const Step &step : shown.drop_front()) {
      const Term &call = module[step.currentCall()];
      diagnostics.note(call.loc, nameOf(step.definition) + " calls " +
                                     nameOf(call.callee) + " here");
    }
  }

  const Module &module;
  Diagnostics &diagnostics;
  SmallVector<Step> path;
  /// The position in `path`, or `unseen` or `settled`.
  IndexVector<DefinitionId, size_t> places;
  SeenPlaces reported;
};

/// The parallel components of a definition's body, or of a restriction in it.
struct Components {
  SmallVector<TermId, 2> others;
  bool hasSelfCall = false;
};

/// Adds to `outer` what is left of `restriction` without its self-calls.
void addRestriction(Module &module, TermId restriction, const Components &inner,
                    Components &outer) {
  if (!inner.hasSelfCall)
    return outer.others.push_back(restriction);
  outer.hasSelfCall = true;
  if (inner.others.empty())
    return;
  Term old = module[restriction];
  outer.others.push_back(module.restrict(
      old.names, module.parallel(inner.others, old.loc), old.loc));
}

Components splitOffSelfCalls(Module &module, DefinitionId id) {
  SmallVector<Components, 2> levels(1);
  auto enter = [&](TermId component) {
    const Term &term = module[component];
    if (term.kind == TermKind::Restrict)
      levels.emplace_back();
    if (term.kind == TermKind::Restrict || term.kind == TermKind::Parallel)
      return true;
    if (term.callee == id && term.names == module[id].parameters)
      levels.back().hasSelfCall = true;
    else
      levels.back().others.push_back(component);
    return false;
  };
  walk(module, module[id].body, enter, [&](TermId component) {
    if (module[component].kind != TermKind::Restrict)
      return;
    Components inner = levels.pop_back_val();
    addRestriction(module, component, inner, levels.back());
  });
  return levels.pop_back_val();
}

} // namespace

void pi::replaceSelfCallsByReplication(Module &module) {
  for (DefinitionId id : module.definitions.ids()) {
    Components body = splitOffSelfCalls(module, id);
    SMLoc loc = module[module[id].body].loc;
    if (body.hasSelfCall && !body.others.empty())
      module.definitions[id].body =
          module.replicate(module.parallel(body.others, loc), loc);
  }
}

bool pi::verifyGuardedRecursion(const Module &module,
                                Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  CycleFinder finder(module, diagnostics);
  for (DefinitionId id : module.definitions.ids())
    finder.searchFrom(id);
  return diagnostics.errorCount() == errorsBefore;
}

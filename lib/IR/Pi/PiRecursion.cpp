// The verifier searches depth-first over the calls that stand outside every
// prefix, in time that is linear in the module.
//
// 1. On reaching a new definition, push it on `path` and collect those calls.
// 2. Follow each call. One to a definition on `path` closes a cycle: report it.
// 3. When no call is left, pop the definition and mark it as settled.

#include "IR/Pi/PiRecursion.h"

#include "Support/Places.h"

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

/// A definition on the path, and its calls outside every prefix.
struct Step {
  TermId currentCall() const { return calls[followed - 1]; }

  DefinitionId definition;
  SmallVector<TermId, 2> calls = {};
  unsigned followed = 0;
};

void reportCycle(const Module &module, ArrayRef<Step> cycle,
                 Diagnostics &diagnostics) {
  constexpr size_t maxStepsShown = 6;
  auto nameOf = [&](DefinitionId id) {
    return quoteExcerpt(module[id].shownName());
  };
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

/// The parallel components of a definition's body, or of a restriction in it.
struct Components {
  SmallVector<TermId, 2> others;
  bool hasSelfCall = false;
};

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
    // What is left of the restriction without its self-calls moves outwards.
    Components inner = levels.pop_back_val(), &outer = levels.back();
    outer.hasSelfCall |= inner.hasSelfCall;
    if (!inner.hasSelfCall)
      outer.others.push_back(component);
    else if (Term old = module[component]; !inner.others.empty())
      outer.others.push_back(module.restrict(
          old.names, module.parallel(inner.others, old.loc), old.loc));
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
  constexpr size_t unseen = SIZE_MAX, settled = SIZE_MAX - 1;
  // The position in `path`, or `unseen` or `settled`.
  IndexVector<DefinitionId, size_t> places(module.definitions.size(), unseen);
  SmallVector<Step> path;
  SeenPlaces reported;
  auto follow = [&](DefinitionId callee) {
    size_t &place = places[callee];
    if (place == unseen) {
      place = path.size();
      path.push_back({callee});
      walk(module, module[callee].body, [&](TermId id) {
        if (module[id].kind == TermKind::Call)
          path.back().calls.push_back(id);
        return !module[id].isPrefix();
      });
    } else if (place != settled) {
      if (reported.insert(module[path[place].currentCall()].loc))
        reportCycle(module, ArrayRef<Step>(path).drop_front(place),
                    diagnostics);
      // One cycle through a definition is enough.
      place = settled;
    }
  };
  for (DefinitionId root : module.definitions.ids())
    for (follow(root); !path.empty();)
      if (Step &step = path.back(); step.followed < step.calls.size())
        follow(module[step.calls[step.followed++]].callee);
      else
        places[path.pop_back_val().definition] = settled;
  return diagnostics.errorCount() == errorsBefore;
}

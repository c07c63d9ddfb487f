// Duplicates are found by sorting the steps of one state at a time. That needs
// no copy of the transitions if they come in order of their source, as they do
// from an exploration.

#include "IR/Verifier.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::lts;

static bool hasDuplicates(std::vector<Transition> &transitions) {
  std::sort(transitions.begin(), transitions.end());
  return std::adjacent_find(transitions.begin(), transitions.end()) !=
         transitions.end();
}

static bool hasDuplicates(const Lts &lts) {
  bool isGrouped = llvm::is_sorted(lts.transitions, hasLowerSource);
  std::vector<Transition> group;
  for (const Transition &transition : lts.transitions) {
    if (isGrouped && !group.empty() && group.back().from != transition.from) {
      if (hasDuplicates(group))
        return true;
      group.clear();
    }
    group.push_back(transition);
  }
  return hasDuplicates(group);
}

static const char *findFault(const Lts &lts) {
  auto exists = [&](StateId state) { return state.index() < lts.stateCount; };
  if (!exists(lts.initial))
    return "the initial state is missing";
  for (const Transition &transition : lts.transitions) {
    if (!exists(transition.from) || !exists(transition.to))
      return "a transition has a state out of range";
    if (!lts.labels.contains(transition.label))
      return "a transition has no label";
  }
  return hasDuplicates(lts) ? "a transition occurs twice" : nullptr;
}

bool rtmpi::verify(const Lts &lts, Diagnostics &diagnostics) {
  const char *fault = findFault(lts);
  if (fault)
    diagnostics.error(Twine("malformed state space: ") + fault);
  return fault == nullptr;
}

// Duplicates are found by sorting the steps of one state at a time. That needs
// no copy of the transitions if they come in order of their source, as they do
// from an exploration.

#include "IR/Lts/PackedTransitions.h"
#include "IR/Verifier.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::lts;

bool rtmpi::verify(const Lts &lts, Diagnostics &diagnostics,
                   const PackedTransitions *packed) {
  auto exists = [&](StateId state) { return state.index() < lts.stateCount; };
  const char *fault = nullptr;
  bool isGrouped = llvm::is_sorted(lts.transitions, hasLowerSource);
  std::vector<Transition> group;
  auto endGroup = [&] {
    std::sort(group.begin(), group.end());
    if (std::adjacent_find(group.begin(), group.end()) != group.end())
      fault = "a transition occurs twice";
    group.clear();
  };
  auto check = [&](const Transition &transition) {
    if (!exists(transition.from) || !exists(transition.to))
      fault = "a transition has a state out of range";
    if (!lts.labels.contains(transition.label))
      fault = "a transition has no label";
    if (isGrouped && !group.empty() && group.back().from != transition.from)
      endGroup();
    group.push_back(transition);
  };
  llvm::for_each(lts.transitions, check);
  for (size_t part = 0; packed && part < packed->partCount(); ++part)
    if (packed->forEachIn(part, check))
      fault = "its transitions cannot be read back";
  endGroup();
  if (!exists(lts.initial))
    fault = "the initial state is missing";
  if (fault)
    diagnostics.error(Twine("malformed state space: ") + fault);
  return fault == nullptr;
}

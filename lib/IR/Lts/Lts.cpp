#include "IR/Lts/Lts.h"

#include "Support/Algorithms.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi::lts;

Lts::Lts() {
  labels.intern("tau");
  labels.intern("truncated");
}

size_t rtmpi::lts::closeGaps(Lts &system) {
  std::vector<StateId> states{system.initial};
  states.reserve(1 + 2 * system.transitions.size());
  for (const Transition &transition : system.transitions)
    states.insert(states.end(), {transition.from, transition.to});
  sortUnique(states);
  auto renumber = [&](StateId &state) {
    state = StateId(llvm::lower_bound(states, state) - states.begin());
  };
  renumber(system.initial);
  for (Transition &transition : system.transitions) {
    renumber(transition.from);
    renumber(transition.to);
  }
  return states.size();
}

void rtmpi::lts::removeDuplicates(Lts &system) {
  std::deque<Transition> &all = system.transitions;
  if (!llvm::is_sorted(all, hasLowerSource))
    llvm::stable_sort(all, hasLowerSource);
  std::vector<Transition> group, sorted;
  auto kept = all.begin();
  for (auto next = all.begin(); next != all.end();) {
    group.clear();
    for (StateId from = next->from; next != all.end() && next->from == from;)
      group.push_back(*next++);
    sorted = group;
    std::sort(sorted.begin(), sorted.end());
    bool hasTwins =
        std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end();
    std::vector<char> isSeen(hasTwins ? sorted.size() : 0);
    for (const Transition &each : group)
      if (!hasTwins ||
          std::exchange(
              isSeen[llvm::lower_bound(sorted, each) - sorted.begin()], 1) == 0)
        *kept++ = each;
  }
  all.erase(kept, all.end());
}

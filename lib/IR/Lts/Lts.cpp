#include "IR/Lts/Lts.h"

#include "Support/SortUnique.h"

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

/// `sorted` is scratch space.
static void keepFirsts(std::vector<Transition> &group,
                       std::vector<Transition> &sorted) {
  sorted = group;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end())
    return;
  std::vector<char> isSeen(sorted.size(), 0);
  llvm::erase_if(group, [&](const Transition &transition) {
    size_t position = llvm::lower_bound(sorted, transition) - sorted.begin();
    return std::exchange(isSeen[position], 1) != 0;
  });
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
    keepFirsts(group, sorted);
    for (const Transition &transition : group)
      *kept++ = transition;
  }
  all.erase(kept, all.end());
}

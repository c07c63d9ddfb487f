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
  std::vector<Transition> sorted;
  auto kept = all.begin();
  for (auto next = all.begin(), end = next; next != all.end();) {
    for (sorted.clear(); end != all.end() && end->from == next->from;)
      sorted.push_back(*end++);
    sortUnique(sorted);
    bool hasTwins = std::ssize(sorted) != end - next;
    std::vector<char> isSeen(hasTwins ? sorted.size() : 0);
    for (; next != end; ++next)
      if (!hasTwins ||
          std::exchange(
              isSeen[llvm::lower_bound(sorted, *next) - sorted.begin()], 1) ==
              0)
        *kept++ = *next;
  }
  all.erase(kept, all.end());
}

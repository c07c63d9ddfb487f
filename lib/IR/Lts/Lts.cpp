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

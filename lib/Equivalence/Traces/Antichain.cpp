// Finding a renaming that makes one set part of another is hard in general. So
// only one is tried: the leader's names come first, and then the others as the
// followers show them. Missing a cover costs time, and changes no verdict.

#include "Equivalence/Traces/Antichain.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

/// Sets that cover nothing would make the search quadratic without this bound.
static constexpr uint32_t longestRow = 64;

/// Sorts by what a renaming that fixes the leader leaves as it is.
static SmallVector<const ConcreteState *>
orderBeside(const ConcreteState &leader, const Followers &followers) {
  SmallVector<const ConcreteState *> order;
  for (const ConcreteState &state : followers.states)
    order.push_back(&state);
  if (followers.known.empty())
    return order;
  auto isBefore = [&](uint32_t left, uint32_t right) {
    return std::pair(left >= firstHidden, llvm::find(leader.names, left)) <
           std::pair(right >= firstHidden, llvm::find(leader.names, right));
  };
  llvm::stable_sort(order, [&](const auto *left, const auto *right) {
    if (left->orbit != right->orbit)
      return left->orbit < right->orbit;
    return std::lexicographical_compare(left->names.begin(), left->names.end(),
                                        right->names.begin(),
                                        right->names.end(), isBefore);
  });
  return order;
}

void Antichain::numberFollowers(const ConcreteState &leader,
                                const Followers &followers) {
  Renumbering renumber{leader.names};
  numbers.clear();
  for (const ConcreteState *state : orderBeside(leader, followers)) {
    encoder.start(1 + state->names.size());
    encoder.write(state->orbit + 1);
    for (uint32_t name : state->names)
      encoder.write(name < firstHidden ? renumber(name) + 1 : 0);
    numbers.push_back(states.intern(encoder.bytes()).first);
  }
  llvm::sort(numbers);
  if (!followers.hasHiddenNames())
    return;
  // What a hidden name stands for depends on the known ones. So such a set
  // counts as one member, and covers only itself.
  for (uint32_t name : followers.known)
    renumber(name);
  encoder.start(2 + numbers.size());
  encoder.write(0);
  encoder.write(renumber.order.size());
  for (uint32_t number : numbers)
    encoder.write(number);
  numbers.assign(1, states.intern(encoder.bytes()).first);
}

bool Antichain::add(unsigned side, const ConcreteState &leader,
                    ArrayRef<uint32_t> unshown, const Followers &followers,
                    Budget &budget) {
  encoder.start(2 + unshown.size());
  encoder.write(side);
  encoder.write(leader.orbit);
  for (uint32_t name : unshown)
    encoder.write(llvm::find(leader.names, name) - leader.names.begin());
  uint32_t key = leaders.intern(encoder.bytes()).first;
  numberFollowers(leader, followers);
  budget.spend(3 + followers.states.size() * (1 + followers.known.size()));

  for (uint32_t least : numbers) {
    auto found = latest.find({key, least});
    for (uint32_t id = found == latest.end() ? none : found->second; id != none;
         id = entries[id].previous) {
      const uint32_t *first = &members[entries[id].firstMember];
      budget.spend();
      if (std::includes(numbers.begin(), numbers.end(), first,
                        first + entries[id].memberCount))
        return false;
    }
  }
  uint32_t &last =
      latest.try_emplace({key, numbers.front()}, none).first->second;
  uint32_t position = last == none ? 0 : entries[last].position + 1;
  if (position == longestRow) {
    encoder.start(1 + numbers.size());
    encoder.write(key);
    for (uint32_t number : numbers)
      encoder.write(number);
    return latecomers.intern(encoder.bytes()).second;
  }
  entries.push_back({members.size(), static_cast<uint32_t>(numbers.size()),
                     position, std::exchange(last, entries.size())});
  llvm::append_range(members, numbers);
  return true;
}

size_t Antichain::memoryUsed() const {
  return leaders.memoryUsed() + latecomers.memoryUsed() + states.memoryUsed() +
         latest.getMemorySize() + entries.capacity() * sizeof(Entry) +
         members.capacity() * sizeof(uint32_t);
}

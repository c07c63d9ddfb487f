// The pairs of a leader and its followers that a search has met. A pair is
// *covered* by one with the same leader and no other followers, up to renaming:
// whatever goes wrong after it goes wrong after that one too.
//
// Finding a renaming that makes one set part of another is hard in general. So
// only one is tried: the leader's names come first, and then the others as the
// followers show them. Missing a cover costs time, and changes no verdict.

#pragma once

#include "Equivalence/Traces/Followers.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::equiv {

/// Sets that cover nothing would make the search quadratic without this bound.
constexpr uint32_t longestRow = 64;

/// Sorts by what a renaming that fixes the leader leaves as it is.
inline SmallVector<const ConcreteState *>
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

class Antichain {
public:
  /// Adds the pair, unless it is found to be covered. Two pairs can cover each
  /// other only if they have the same `unshown` names of the leader.
  bool add(unsigned side, const ConcreteState &leader,
           ArrayRef<uint32_t> unshown, const Followers &followers,
           Budget &budget) {
    NameList places;
    for (uint32_t name : unshown)
      places.push_back(llvm::find(leader.names, name) - leader.names.begin());
    uint32_t key = leaders.intern(encode({side, leader.orbit}, places)).first;
    numberFollowers(leader, followers);
    budget.spend(3 + followers.states.size() * (1 + followers.known.size()));

    for (uint32_t least : numbers) {
      auto found = latest.find({key, least});
      for (uint32_t id = found == latest.end() ? none : found->second;
           id != none; id = entries[id].previous) {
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
    if (position == longestRow)
      return latecomers.intern(encode({key}, numbers)).second;
    entries.push_back({members.size(), static_cast<uint32_t>(numbers.size()),
                       position, std::exchange(last, entries.size())});
    llvm::append_range(members, numbers);
    return true;
  }

  size_t memoryUsed() const {
    return leaders.memoryUsed() + latecomers.memoryUsed() +
           states.memoryUsed() + latest.getMemorySize() +
           entries.capacity() * sizeof(Entry) +
           members.capacity() * sizeof(uint32_t);
  }

private:
  static constexpr uint32_t none = UINT32_MAX;
  struct Entry {
    size_t firstMember;
    uint32_t memberCount, position;
    /// The entry before it, in the row of those with the same leader and the
    /// same least member.
    uint32_t previous;
  };

  void numberFollowers(const ConcreteState &leader,
                       const Followers &followers) {
    Renumbering renumber{leader.names};
    numbers.clear();
    for (const ConcreteState *state : orderBeside(leader, followers)) {
      NameList names;
      for (uint32_t name : state->names)
        names.push_back(isHidden(name) ? 0 : renumber(name) + 1);
      numbers.push_back(states.intern(encode({state->orbit + 1}, names)).first);
    }
    llvm::sort(numbers);
    if (!followers.hasHiddenNames())
      return;
    // What a hidden name stands for depends on the known ones. So such a set
    // counts as one member, and covers only itself.
    for (uint32_t name : followers.known)
      renumber(name);
    uint32_t nameCount = renumber.order.size();
    numbers.assign(1, states.intern(encode({0, nameCount}, numbers)).first);
  }

  StringRef encode(ArrayRef<uint32_t> head, ArrayRef<uint32_t> rest) {
    encoder.start(head.size() + rest.size());
    for (ArrayRef<uint32_t> part : {head, rest})
      for (uint32_t number : part)
        encoder.write(number);
    return encoder.bytes();
  }

  /// These number leaders, and followers under a leader's names.
  sem::StateStore leaders, states;
  /// The pairs that came when their row was full. Each covers only itself.
  sem::StateStore latecomers;
  /// A set that is part of another has its least member in that other.
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, uint32_t> latest;
  std::vector<Entry> entries;
  std::vector<uint32_t> members, numbers;
  sem::Encoder encoder;
};

} // namespace rtmpi::equiv

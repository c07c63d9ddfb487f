// The pairs of a leader and its followers that a search has met. A pair is
// *covered* by one with the same leader and no other followers, up to renaming:
// whatever goes wrong after it goes wrong after that one too.

#pragma once

#include "Equivalence/Traces/Followers.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::equiv {

class Antichain {
public:
  /// Adds the pair, unless it is found to be covered. Two pairs can cover each
  /// other only if they have the same `unshown` names of the leader.
  bool add(unsigned side, const ConcreteState &leader,
           ArrayRef<uint32_t> unshown, const Followers &followers,
           Budget &budget);
  size_t memoryUsed() const;

private:
  static constexpr uint32_t none = UINT32_MAX;
  struct Entry {
    size_t firstMember;
    uint32_t memberCount, position;
    /// The entry before it, in the row of those with the same leader and the
    /// same least member.
    uint32_t previous;
  };

  void numberFollowers(const ConcreteState &leader, const Followers &followers);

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

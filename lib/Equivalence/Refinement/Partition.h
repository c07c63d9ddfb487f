// Blocks of states that can be split in time proportional to their marked part.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/BitVector.h"

#include <array>
#include <numeric>
#include <vector>

namespace rtmpi::equiv::refinement {

/// By bytes, from the lowest, up to the highest that `limit` has.
inline void radixSort(MutableArrayRef<uint32_t> numbers, uint64_t limit,
                      std::vector<uint32_t> &copy) {
  for (unsigned shift = 0; limit >> shift != 0; shift += 8) {
    std::array<uint32_t, 257> starts{};
    copy.assign(numbers.begin(), numbers.end());
    for (uint32_t number : copy)
      ++starts[(number >> shift & 0xFF) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (uint32_t number : copy)
      numbers[starts[number >> shift & 0xFF]++] = number;
  }
}

class Partition {
public:
  /// The group of every state that was not given another.
  static constexpr uint32_t rest = 0;

  /// One block, with all its states marked.
  explicit Partition(uint32_t stateCount)
      : blocks{{0, stateCount, stateCount}}, states(stateCount),
        blockOfState(stateCount, 0), groups(stateCount, rest),
        marks(stateCount, true) {
    std::iota(states.begin(), states.end(), 0);
    positions = states;
  }

  uint32_t blockCount() const { return blocks.size(); }
  uint32_t blockOf(uint32_t state) const { return blockOfState[state]; }
  ArrayRef<uint32_t> statesOf(uint32_t block) const {
    return {&states[blocks[block].begin], blocks[block].size()};
  }
  /// Stays valid, though not complete, while more states are marked.
  ArrayRef<uint32_t> markedOf(uint32_t block) const {
    return statesOf(block).take_front(blocks[block].markCount);
  }

  /// A state that is alone in its block always counts as marked.
  bool isMarked(uint32_t state) const { return marks[state]; }
  /// `state` must be unmarked.
  void mark(uint32_t state) {
    Block &block = blocks[blockOf(state)];
    uint32_t position = block.begin + block.markCount++;
    place(states[position], positions[state]);
    place(state, position);
    marks.set(state);
  }

  /// Puts the marked states in ascending order. `split` must follow.
  void sortMarked(uint32_t block) {
    constexpr size_t fewestForRadixSort = 64;
    MutableArrayRef<uint32_t> marked(&states[blocks[block].begin],
                                     blocks[block].markCount);
    if (marked.size() < fewestForRadixSort)
      std::sort(marked.begin(), marked.end());
    else
      radixSort(marked, states.size(), moving);
  }

  uint32_t groupOf(uint32_t state) const { return groups[state]; }
  /// A state outside `rest` must be marked by the time of `split`.
  void setGroup(uint32_t state, uint32_t group) { groups[state] = group; }

  /// Makes a block of each group, and forgets the groups. The largest keeps the
  /// number of `block`. Only states of `rest` stay marked, and then it must be
  /// the largest.
  void split(uint32_t block, uint32_t groupCount) {
    // The parts are laid out with `rest` last, where it joins the unmarked
    // states.
    moving.assign(markedOf(block).begin(), markedOf(block).end());
    parts.assign(groupCount, {});
    for (uint32_t state : moving)
      ++parts[groups[state]].end;
    uint32_t next = blocks[block].begin;
    for (Block &part : llvm::reverse(parts)) {
      part.begin = next;
      next += std::exchange(part.end, next);
    }
    for (uint32_t state : moving) {
      uint32_t group = std::exchange(groups[state], rest);
      place(state, parts[group].end++);
      if (group != rest)
        marks.reset(state);
    }
    parts[rest].markCount = parts[rest].size();
    parts[rest].end = blocks[block].end;

    const Block *largest = &*std::max_element(
        parts.begin(), parts.end(),
        [](Block left, Block right) { return left.size() < right.size(); });
    blocks[block] = *largest;
    for (const Block &part : parts) {
      if (part.size() == 1)
        marks.set(states[part.begin]);
      if (&part == largest || part.size() == 0)
        continue;
      blocks.push_back(part);
      for (uint32_t state : statesOf(blocks.size() - 1))
        blockOfState[state] = blocks.size() - 1;
    }
  }

  std::vector<uint32_t> takeBlocks() { return std::move(blockOfState); }

private:
  /// A range of `states`, with the marked ones first.
  struct Block {
    uint32_t size() const { return end - begin; }

    uint32_t begin = 0, end = 0, markCount = 0;
  };

  void place(uint32_t state, uint32_t position) {
    states[position] = state;
    positions[state] = position;
  }

  std::vector<Block> blocks;
  std::vector<uint32_t> states, positions, blockOfState, groups;
  llvm::BitVector marks;

  /// Scratch space.
  std::vector<Block> parts;
  std::vector<uint32_t> moving;
};

} // namespace rtmpi::equiv::refinement

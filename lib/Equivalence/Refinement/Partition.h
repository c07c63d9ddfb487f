// Blocks of states that can be split in time proportional to their marked part.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/BitVector.h"

#include <vector>

namespace rtmpi::equiv::refinement {

class Partition {
public:
  /// The group of every state that was not given another.
  static constexpr uint32_t rest = 0;

  /// One block, with all its states marked.
  explicit Partition(uint32_t stateCount);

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
  void sortMarked(uint32_t block);

  uint32_t groupOf(uint32_t state) const { return groups[state]; }
  /// A state outside `rest` must be marked by the time of `split`.
  void setGroup(uint32_t state, uint32_t group) { groups[state] = group; }

  /// Makes a block of each group, and forgets the groups. The largest keeps the
  /// number of `block`. Only states of `rest` stay marked, and then it must be
  /// the largest.
  void split(uint32_t block, uint32_t groupCount);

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
  void arrangeGroups(uint32_t block, uint32_t groupCount);

  std::vector<Block> blocks;
  std::vector<uint32_t> states, positions, blockOfState, groups;
  llvm::BitVector marks;

  /// Scratch space.
  std::vector<Block> parts;
  std::vector<uint32_t> moving;
};

} // namespace rtmpi::equiv::refinement

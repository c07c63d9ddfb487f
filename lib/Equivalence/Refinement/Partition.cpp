#include "Equivalence/Refinement/Partition.h"

#include <array>
#include <numeric>

using namespace rtmpi;
using namespace rtmpi::equiv::refinement;

Partition::Partition(uint32_t stateCount)
    : blocks{{0, stateCount, stateCount}}, states(stateCount),
      blockOfState(stateCount, 0), groups(stateCount, rest),
      marks(stateCount, true) {
  std::iota(states.begin(), states.end(), 0);
  positions = states;
}

/// By bytes, from the lowest, up to the highest that `limit` has.
static void radixSort(MutableArrayRef<uint32_t> numbers, uint64_t limit,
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

void Partition::sortMarked(uint32_t block) {
  constexpr size_t fewestForRadixSort = 64;
  MutableArrayRef<uint32_t> marked(&states[blocks[block].begin],
                                   blocks[block].markCount);
  if (marked.size() < fewestForRadixSort)
    std::sort(marked.begin(), marked.end());
  else
    radixSort(marked, states.size(), moving);
}

/// Lays out `parts` with `rest` last, where it joins the unmarked states.
void Partition::arrangeGroups(uint32_t block, uint32_t groupCount) {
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
}

void Partition::split(uint32_t block, uint32_t groupCount) {
  arrangeGroups(block, groupCount);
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

// Signature refinement (Blom and Orzan) that revisits only the states that a
// split has touched.
//
// 1. Take a block that has marked states. At first all states form one block.
// 2. Group its marked states by their signatures, and split it by the groups.
// 3. Mark each state that has an edge into a new block.
// 4. Repeat until no block has a mark. The blocks are then the classes.
//
// A silent edge within a block is inert, and a state without one is a bottom
// state. A signature lists a state's other edges, as pairs of label and block.
// It does not copy those of its inert successors but names their groups, and a
// state that adds nothing to such a group joins it. So no signature is longer
// than the list of edges that it came from.
//
// Invariant: equivalent states share a block. In each block, the states that
// cannot reach a marked one inertly can all do the same pairs, and each marked
// state has a pair that no unmarked one has.
//
// Cost: the largest part of a block keeps its number, so a state moves at most
// log n times and there are O(m log n) marks. Work on states that then do not
// move has no such bound, and the worst case is O(m n). Two things keep long
// chains from it: the blocks that were cheapest last time go first, and after
// a costly split as much may be spent on peeling off bottom states alone.

#include "Equivalence/Refinement/Refiner.h"

#include "Equivalence/Refinement/Partition.h"
#include "Support/Algorithms.h"
#include "Support/Progress.h"

#include <bit>
#include <queue>

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::refinement;

namespace {

template <typename T>
using MinHeap = std::priority_queue<T, std::vector<T>, std::greater<>>;

/// Numbers distinct signatures from 1, in the order in which they first appear.
/// Unlike a `DenseMap` it is emptied in constant time, which happens once for
/// every split.
class SignatureTable {
public:
  SignatureTable() { clear(); }

  void clear() {
    signatures.clear();
    signatures.append({});
    slots.assign(16, vacant);
  }

  uint32_t intern(ArrayRef<Arc> signature) {
    uint32_t &slot = findSlot(signature);
    if (slot != vacant)
      return slot;
    slot = signatures.size();
    signatures.append(signature);
    if (size_t{2} * signatures.size() > slots.size()) {
      slots.assign(slots.size() * 4, vacant);
      for (uint32_t number = 1; number < limit(); ++number)
        findSlot(signatures[number]) = number;
    }
    return signatures.size() - 1;
  }

  ArrayRef<Arc> operator[](uint32_t number) const { return signatures[number]; }
  /// One more than the highest number.
  uint32_t limit() const { return signatures.size(); }

private:
  static constexpr uint32_t vacant = 0;

  static uint64_t hash(ArrayRef<Arc> signature) {
    uint64_t value = 0;
    for (Arc edge : signature) {
      value = (value ^ edge.bits()) * 0x9E3779B97F4A7C15 + 1;
      value ^= value >> 32;
    }
    return value;
  }

  uint32_t &findSlot(ArrayRef<Arc> signature) {
    for (size_t probe = hash(signature);; ++probe) {
      uint32_t &slot = slots[probe & (slots.size() - 1)];
      if (slot == vacant || signatures[slot] == signature)
        return slot;
    }
  }

  Rows<Arc> signatures;
  std::vector<uint32_t> slots;
};

class Refiner {
public:
  Refiner(const Graph &graph, bool isBranching, Progress *progress)
      : graph(graph), isBranching(isBranching), partition(graph.size()),
        visits(progress, "visits to states in the reduction") {
    sources = Rows<uint32_t>(size_t{2} * graph.size(), [&](auto add) {
      for (uint32_t state = 0; state < graph.size(); ++state)
        for (Arc edge : graph[state])
          add(size_t{2} * edge.target() + (mayBeInert(edge) ? 0 : 1), state);
    });
  }

  std::vector<uint32_t> run() {
    enqueue(0);
    while (!pending.empty()) {
      uint32_t block = pending.top().second;
      pending.pop();
      refine(block);
    }
    std::vector<uint32_t> numbers(partition.blockCount(), UINT32_MAX);
    std::vector<uint32_t> classes = partition.takeBlocks();
    uint32_t count = 0;
    for (uint32_t &each : classes) {
      if (numbers[each] == UINT32_MAX)
        numbers[each] = count++;
      each = numbers[each];
    }
    assert(isStable(classes));
    return classes;
  }

private:
  /// The work of refining a block, as a number of states and edges looked at.
  struct Effort {
    uint32_t last = 0;
    /// What peeling may still spend.
    uint32_t credit = 0;
  };

  bool mayBeInert(Arc edge) const { return isBranching && edge.isSilent(); }
  ArrayRef<uint32_t> silentSources(size_t state) const {
    return sources[2 * state];
  }

  /// Whether each bottom state can do all that any state of its class can do.
  [[maybe_unused]] bool isStable(ArrayRef<uint32_t> classes) const {
    Graph ofClass;
    std::vector<Arc> own;
    for (uint32_t state = 0; state < graph.size(); ++state) {
      own.clear();
      for (Arc edge : graph[state])
        if (!mayBeInert(edge) || classes[edge.target()] != classes[state])
          own.emplace_back(edge.label(), classes[edge.target()]);
      bool isBottom = own.size() == graph[state].size();
      sortUnique(own);
      if (classes[state] == ofClass.size())
        ofClass.append(own);
      ArrayRef<Arc> all = ofClass[classes[state]];
      if (!std::includes(all.begin(), all.end(), own.begin(), own.end()) ||
          (isBottom && own.size() != all.size()))
        return false;
    }
    return true;
  }

  void refine(uint32_t block) {
    work = 0;
    bool isPeeled = peel(block);
    if (!isPeeled)
      groupAll(block);
    auto spent = static_cast<uint32_t>(std::min<uint64_t>(work, UINT32_MAX));
    efforts[block] = {spent, isPeeled ? efforts[block].credit - spent : spent};

    uint32_t firstNew = partition.blockCount();
    partition.split(block, signatures.limit());
    if (!partition.markedOf(block).empty())
      enqueue(block);
    // Marking reorders the states of a block, so they are listed first.
    std::vector<uint32_t> &moved = peeled;
    moved.clear();
    for (uint32_t part = firstNew; part < partition.blockCount(); ++part) {
      ArrayRef<uint32_t> states = partition.statesOf(part);
      efforts.push_back({static_cast<uint32_t>(states.size()), 0});
      moved.insert(moved.end(), states.begin(), states.end());
    }
    // Silent edges from the new blocks and from `stable` were inert, and their
    // signatures already told the groups apart.
    uint32_t stable = isPeeled ? firstNew : block;
    for (size_t state : moved) {
      for (uint32_t source : silentSources(state))
        if (partition.blockOf(source) < firstNew &&
            partition.blockOf(source) != stable)
          mark(source);
      for (uint32_t source : sources[2 * state + 1])
        mark(source);
    }
  }

  /// Groups every state that can reach a marked one inertly.
  void groupAll(uint32_t block) {
    work = 0;
    signatures.clear();
    if (isBranching) {
      ArrayRef<uint32_t> states = partition.statesOf(block);
      size_t markCount = partition.markedOf(block).size();
      for (size_t i = 0; i < markCount && markCount < states.size(); ++i) {
        work += silentSources(states[i]).size();
        for (uint32_t source : silentSources(states[i]))
          if (!partition.isMarked(source) &&
              partition.blockOf(source) == block) {
            partition.mark(source);
            ++markCount;
          }
      }
      partition.sortMarked(block);
    }
    for (uint32_t state : partition.markedOf(block))
      partition.setGroup(state, findGroup(state, /*mayStartAboveBottom=*/true));
  }

  /// Groups only the marked bottom states and those that add nothing to them,
  /// if there are some and that is cheap. The other marks stay.
  bool peel(uint32_t block) {
    constexpr size_t leastCreditPerMark = 256;
    if (!isBranching || efforts[block].credit / leastCreditPerMark <
                            partition.markedOf(block).size())
      return false;
    signatures.clear();
    peeled.clear();
    bool isDone = groupBottom(block) && !peeled.empty();
    for (uint32_t state : peeled) {
      if (!isDone)
        partition.setGroup(state, Partition::rest);
      else if (!partition.isMarked(state))
        partition.mark(state);
    }
    return isDone;
  }

  /// Gives up beyond the block's credit, or half of its states.
  bool groupBottom(uint32_t block) {
    ArrayRef<uint32_t> marked = partition.markedOf(block);
    MinHeap<uint32_t> candidates(marked.begin(), marked.end());
    while (!candidates.empty()) {
      uint32_t state = candidates.top();
      while (!candidates.empty() && candidates.top() == state)
        candidates.pop();
      uint32_t group = findGroup(state, /*mayStartAboveBottom=*/false);
      if (group != Partition::rest) {
        partition.setGroup(state, group);
        peeled.push_back(state);
        work += silentSources(state).size();
        for (uint32_t source : silentSources(state))
          if (partition.blockOf(source) == block)
            candidates.push(source);
      }
      if (work > efforts[block].credit ||
          2 * peeled.size() > partition.statesOf(block).size())
        return false;
    }
    return true;
  }

  /// The state's inert successors must have their groups.
  uint32_t findGroup(uint32_t state, bool mayStartAboveBottom) {
    visits.add();
    uint32_t own = partition.blockOf(state);
    signature.clear();
    for (Arc edge : graph[state]) {
      uint32_t block = partition.blockOf(edge.target());
      signature.push_back(
          block == own && mayBeInert(edge)
              ? Arc(Arc::inert, partition.groupOf(edge.target()))
              : Arc(edge.label(), block));
    }
    work += 1 + signature.size();
    sortUnique(signature);
    if (signature.empty() || signature.back().label() != Arc::inert)
      return signatures.intern(signature);
    // A signature names only older groups, so only the youngest can cover it.
    uint32_t youngest = signature.back().target();
    auto isCovered = [known = signatures[youngest]](Arc edge) {
      return std::binary_search(known.begin(), known.end(), edge);
    };
    if (youngest != Partition::rest &&
        std::all_of(signature.begin(), signature.end() - 1, isCovered))
      return youngest;
    return mayStartAboveBottom ? signatures.intern(signature) : Partition::rest;
  }

  void mark(uint32_t state) {
    if (partition.isMarked(state))
      return;
    if (partition.markedOf(partition.blockOf(state)).empty())
      enqueue(partition.blockOf(state));
    partition.mark(state);
  }

  void enqueue(uint32_t block) {
    pending.emplace(std::bit_width(efforts[block].last), block);
  }

  const Graph &graph;
  bool isBranching;
  /// Each state has two rows: for the edges that may be inert, and the others.
  Rows<uint32_t> sources;
  Partition partition;
  ProgressCounter visits;
  std::vector<Effort> efforts{1};
  /// The blocks that have marks, by the magnitude of their last effort.
  MinHeap<std::pair<uint32_t, uint32_t>> pending;

  /// This scratch space is reused each time that a block is split.
  SignatureTable signatures;
  std::vector<Arc> signature;
  std::vector<uint32_t> peeled;
  uint64_t work = 0;
};

} // namespace

std::vector<uint32_t> refinement::refine(const Graph &graph, bool isBranching,
                                         Progress *progress) {
  return Refiner(graph, isBranching, progress).run();
}

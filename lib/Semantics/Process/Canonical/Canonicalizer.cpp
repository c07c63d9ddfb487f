#include "Semantics/Process/Canonical/Canonicalizer.h"

#include "llvm/ADT/iterator_range.h"

#include <bit>
#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

void Traversal::reset(const Soup &soup) { addNodes<View::Skeleton>(soup); }

void Traversal::reset(const Traversal &whole, ArrayRef<uint32_t> chosen) {
  order.clear();
  numbered.clear();
  slots.assign(whole.slots.size(), Slot());
  nodes.resize_for_overwrite(chosen.size());
  occurrences.resize_for_overwrite(whole.occurrences.size());
  Occurrence *all = occurrences.data();
  Slot *allSlots = slots.data();
  const Occurrence *given = whole.occurrences.data();
  for (uint32_t id = 0; id < chosen.size(); ++id) {
    const Node &node = nodes[id] = whole.nodes[chosen[id]];
    for (uint32_t i = node.firstOccurrence, end = node.endOccurrence; i != end;
         ++i)
      all[i] = {given[i].slot, id,
                std::exchange(allSlots[given[i].slot].lastOccurrence, i)};
  }
}

void Traversal::showWhole(const Soup &soup) {
  // Without free names, both views follow the same occurrences.
  if (soup.freeCount == 0)
    undo({0, 0});
  else
    addNodes<View::Whole>(soup);
  for (Node &node : nodes)
    node.baseColour = node.wholeColour;
}

void Traversal::visitAnchor() {
  // An atom without names would lead nowhere, so it counts as having the most.
  auto rankOf = [](const Node &node) {
    return uint64_t{node.endOccurrence - node.firstOccurrence - 1} << 32 |
           node.baseColour >> 32;
  };
  uint64_t least = UINT64_MAX;
  uint32_t anchor = none;
  for (uint32_t i = 0; i < nodes.size(); ++i) {
    uint64_t rank = rankOf(nodes[i]);
    if (rank <= least)
      anchor = rank < least ? i : none;
    least = std::min(least, rank);
  }
  if (anchor != none)
    visit(anchor);
}

template <Traversal::View view>
void Traversal::addNodes(const Soup &soup) {
  constexpr uint64_t spread = 0x9e3779b97f4a7c15;
  order.clear();
  numbered.clear();
  slots.assign(soup.slotCount(), Slot());
  nodes.resize_for_overwrite(soup.atoms.size());
  occurrences.resize_for_overwrite(soup.words.size());
  Occurrence *all = occurrences.data();
  Slot *allSlots = slots.data();
  uint32_t end = 0, node = 0;
  for (Atom atom : soup.atoms) {
    if (atom.count == 0)
      continue;
    uint32_t first = end;
    uint64_t skeleton = 1, whole = atom.count;
    for (Name word : soup.wordsOf(atom)) {
      if (word.isFixed()) {
        whole = (whole + word.bits()) * spread;
        skeleton = (skeleton + (word.isVisible() ? 0 : word.bits())) * spread;
        continue;
      }
      whole = (whole + word.kindBits()) * spread;
      skeleton = (skeleton + (word.isFree() ? 0 : word.kindBits())) * spread;
      if (view == View::Skeleton && word.isFree())
        continue;
      all[end] = {word.slot(), node,
                  std::exchange(allSlots[word.slot()].lastOccurrence, end)};
      ++end;
    }
    nodes[node++] = {
        soup.wordsOf(atom), skeleton, whole, atom.count, first, end, false};
  }
  nodes.truncate(node);
}

/// Such nodes are rivals wherever one of them is, and keep the same colour.
bool Traversal::differOnlyInOwnNames(const Node &left,
                                     const Node &right) const {
  uint32_t count = left.endOccurrence - left.firstOccurrence;
  if (left.baseColour != right.baseColour ||
      count != right.endOccurrence - right.firstOccurrence)
    return false;
  auto isOnly = [&](uint32_t i) {
    return occurrences[i].next == none &&
           slots[occurrences[i].slot].lastOccurrence == i;
  };
  for (uint32_t i = left.firstOccurrence, j = right.firstOccurrence;
       i != left.endOccurrence; ++i, ++j)
    if (occurrences[i].slot != occurrences[j].slot && !(isOnly(i) && isOnly(j)))
      return false;
  return true;
}

bool Traversal::hasPlainTie() {
  for (uint32_t i = 0; i < nodes.size(); ++i) {
    uint32_t other = std::exchange(
        latestOfColour[nodes[i].baseColour >> (64 - hintBits)], i);
    if (other < i && differOnlyInOwnNames(nodes[other], nodes[i]))
      return true;
  }
  return false;
}

uint64_t Traversal::colourOf(uint32_t id) const {
  const Node &node = nodes[id];
  uint64_t colour = node.baseColour;
  for (uint32_t i = node.firstOccurrence; i < node.endOccurrence; ++i)
    colour = mixColours(colour, slots[occurrences[i].slot].number);
  return colour;
}

inline void Traversal::place(uint32_t node) {
  nodes[node].isVisited = true;
  order.push_back(node);
}

inline void Traversal::numberNamesOf(uint32_t id) {
  const Node &node = nodes[id];
  for (const Occurrence &occurrence :
       llvm::make_range(occurrences.begin() + node.firstOccurrence,
                        occurrences.begin() + node.endOccurrence)) {
    if (uint32_t &number = slots[occurrence.slot].number; number == none) {
      number = numbered.size();
      numbered.push_back(occurrence.slot);
    }
  }
}

void Traversal::undo(Mark mark) {
  while (numbered.size() > mark.numbered)
    slots[numbered.pop_back_val()].number = none;
  while (order.size() > mark.visited)
    nodes[order.pop_back_val()].isVisited = false;
}

/// Colours are random, so a branch on their order would be hard to predict.
/// Counting the lower ones takes none, and their high bits can be compared
/// several at a time. Returns false if those do not decide.
bool Traversal::keepUnrivalledOfFew(Rivals &rivals) {
  size_t count = rivals.size(), kept = 0;
  Rival *all = rivals.data();
  std::array<int32_t, mostFew> highs, ranks = {};
  highs.fill(INT32_MAX);
  for (size_t i = 0; i < count; ++i)
    highs[i] = static_cast<int32_t>(all[i].colour >> 33);
  for (size_t i = 0; i < count; ++i)
    for (size_t j = 0; j < mostFew; ++j)
      ranks[j] += highs[i] < highs[j] ? 1 : 0;
  uint32_t taken = 0, shared = 0;
  std::array<Rival, mostFew> sorted;
  for (size_t i = 0; i < count; ++i) {
    uint32_t bit = 1U << ranks[i];
    shared |= taken & bit;
    taken |= bit;
    sorted[ranks[i]] = all[i];
  }
  bool differ = false;
  for (size_t i = 0; i < count; ++i)
    differ |= sorted[ranks[i]].colour != all[i].colour;
  if (differ)
    return false;
  for (uint32_t lone = taken & ~shared; lone != 0; lone &= lone - 1)
    all[kept++] = sorted[std::countr_zero(lone)];
  rivals.truncate(kept);
  return true;
}

/// Leaves, in order of colour, the nodes whose colour no other one has. Many
/// rivals mostly share few colours, so those go before the rest are sorted.
void Traversal::keepUnrivalled(Rivals &rivals) {
  if (rivals.size() <= mostFew && keepUnrivalledOfFew(rivals))
    return;
  unsigned bits = std::bit_width(rivals.size()) + 1;
  firstOfColour.assign(size_t{1} << bits, none);
  for (uint32_t i = 0; i < rivals.size(); ++i) {
    size_t place = rivals[i].colour >> (64 - bits);
    while (firstOfColour[place] != none &&
           rivals[firstOfColour[place]].colour != rivals[i].colour)
      place = (place + 1) & (firstOfColour.size() - 1);
    if (firstOfColour[place] == none)
      firstOfColour[place] = i;
    else
      rivals[i].node = rivals[firstOfColour[place]].node = none;
  }
  llvm::erase_if(rivals, [](Rival rival) { return rival.node == none; });
  std::sort(rivals.begin(), rivals.end(),
            [](Rival left, Rival right) { return left.colour < right.colour; });
}

inline void Traversal::visitHoldersOf(uint32_t slot) {
  holders.clear();
  for (uint32_t i = slots[slot].lastOccurrence, last = none; i != none;
       i = occurrences[i].next) {
    uint32_t node = occurrences[i].node;
    if (node != last && !nodes[node].isVisited)
      holders.emplace_back().node = last = node;
  }
  if (holders.size() > 1) {
    for (Rival &holder : holders)
      holder.colour = colourOf(holder.node);
    if (holders.size() > 2 || holders[0].colour == holders[1].colour) {
      keepUnrivalled(holders);
    } else {
      size_t first = holders[1].colour < holders[0].colour ? 1 : 0;
      uint32_t second = holders[1 - first].node;
      holders[0].node = holders[first].node;
      holders[1].node = second;
    }
  }
  // Numbers only serve to tell apart the nodes that are left.
  bool areLast = order.size() + holders.size() == nodes.size();
  for (const Rival &holder : holders) {
    place(holder.node);
    if (!areLast)
      numberNamesOf(holder.node);
  }
}

void Traversal::visit(uint32_t node) {
  size_t next = numbered.size();
  place(node);
  numberNamesOf(node);
  for (; next < numbered.size() && !isComplete(); ++next)
    visitHoldersOf(numbered[next]);
}

void Traversal::advance(SmallVectorImpl<uint32_t> &pending) {
  for (size_t visitedBefore = none;;) {
    llvm::erase_if(pending,
                   [&](uint32_t node) { return nodes[node].isVisited; });
    if (pending.empty() || visitedBefore == order.size())
      return;
    visitedBefore = order.size();
    leftOver.clear();
    for (uint32_t node : pending)
      leftOver.emplace_back() = {colourOf(node), node};
    keepUnrivalled(leftOver);
    for (const Rival &rival : leftOver)
      if (!nodes[rival.node].isVisited)
        visit(rival.node);
  }
}

bool Canonicalizer::traverse() {
  traversal.visitAnchor();
  if (traversal.isComplete())
    return true;
  pending.resize_for_overwrite(traversal.nodes.size());
  std::iota(pending.begin(), pending.end(), 0);
  traversal.advance(pending);
  return pending.empty();
}

std::optional<Target> Canonicalizer::canonicalizeBySkeleton(const Soup &soup) {
  traversal.reset(soup);
  if (traversal.hasPlainTie() || !traverse())
    return std::nullopt;
  return encode(soup);
}

void Canonicalizer::traverseWhole(const Soup &soup) {
  traversal.showWhole(soup);
  if (traverse())
    return;
  size_t openCount = 0;
  for (uint32_t i = 0; i < soup.freeCount; ++i)
    openCount += traversal.isOpen(Name::free(i)) ? 1 : 0;
  hasChosenFreeNames |= openCount > 1;
  traversal.breakTies(pending);
}

Target Canonicalizer::canonicalize(const Soup &soup) {
  if (std::optional<Target> target = canonicalizeBySkeleton(soup))
    return *target;
  traverseWhole(soup);
  return encode(soup);
}

ArrayRef<uint32_t> Canonicalizer::order(const Traversal &whole,
                                        ArrayRef<uint32_t> chosen) {
  traversal.reset(whole, chosen);
  if (!traverse())
    traverseWhole(Soup());
  return traversal.order;
}

Target Canonicalizer::encode(const Soup &soup) {
  newNames.assign(soup.slotCount(), Name());
  freeNames.clear();
  uint32_t privateCount = 0;
  auto rename = [&, renamings = newNames.data()](Name name) {
    Name &renamed = renamings[name.slot()];
    if (!renamed.isFixed())
      return renamed;
    if (name.isPrivate())
      return renamed = Name::priv(privateCount++);
    freeNames.push_back(name);
    return renamed = Name::free(freeNames.size() - 1);
  };
  // The walk has met these names in the order in which they will appear.
  for (uint32_t slot : traversal.numberedSlots())
    rename(slot % 2 == 0 ? Name::free(slot / 2) : Name::priv(slot / 2));

  encoder.start(soup.words.size() + 2 * soup.atoms.size());
  Encoder::Cursor out = encoder.cursor();
  for (uint32_t id : traversal.order) {
    const Traversal::Node &node = traversal.nodes[id];
    AtomHeader header{static_cast<uint32_t>(node.words.size()), node.count > 1};
    out.write(header.encode());
    if (header.hasCount)
      out.write(node.count);
    for (Name word : node.words)
      out.write((word.isFixed() ? word : rename(word)).bits());
  }
  return {encoder.bytesUpTo(out), freeNames};
}

#include "Semantics/Process/Traversal.h"

using namespace rtmpi;
using namespace rtmpi::sem;

void Traversal::reset(const Soup &soup) {
  nodes.clear();
  order.clear();
  occurrences.clear();
  numbered.clear();
  lastOccurrence.assign(soup.slotCount(), none);
  numbers.assign(soup.slotCount(), none);
  for (Atom atom : soup.atoms)
    if (atom.count != 0)
      addNode(soup.wordsOf(atom), atom.count);
}

void Traversal::addNode(ArrayRef<Name> words, uint32_t count) {
  auto node = static_cast<uint32_t>(nodes.size());
  uint64_t colour = count;
  for (uint32_t position = 0; position < words.size(); ++position) {
    Name word = words[position];
    colour =
        colour * 0x100000001b3 + (word.bits() & (word.isFixed() ? ~0U : 3));
    if (!word.isFixed()) {
      occurrences.push_back({node, position, lastOccurrence[word.slot()]});
      lastOccurrence[word.slot()] = occurrences.size() - 1;
    }
  }
  nodes.push_back({words, colour, count, false});
}

void Traversal::numberNamesOf(uint32_t node) {
  nodes[node].isVisited = true;
  order.push_back(node);
  for (Name word : nodes[node].words) {
    if (!isOpen(word))
      continue;
    uint32_t number = numbers[word.slot()] = numbered.size();
    numbered.push_back(word.slot());
    for (uint32_t i = lastOccurrence[word.slot()]; i != none;
         i = occurrences[i].next)
      nodes[occurrences[i].node].colour +=
          mixColours(occurrences[i].position, number);
  }
}

void Traversal::undo(Mark mark) {
  while (numbered.size() > mark.numbered) {
    uint32_t slot = numbered.pop_back_val();
    for (uint32_t i = lastOccurrence[slot]; i != none; i = occurrences[i].next)
      nodes[occurrences[i].node].colour -=
          mixColours(occurrences[i].position, numbers[slot]);
    numbers[slot] = none;
  }
  while (order.size() > mark.visited)
    nodes[order.pop_back_val()].isVisited = false;
}

/// Visits, in order of colour, each node whose colour no other one has.
template <typename Rivals, typename Visit>
static void forEachUnrivalled(Rivals &rivals, Visit visit) {
  std::sort(rivals.begin(), rivals.end(),
            [](auto left, auto right) { return left.first < right.first; });
  for (size_t i = 0; i < rivals.size(); ++i) {
    uint64_t colour = rivals[i].first;
    if ((i == 0 || rivals[i - 1].first != colour) &&
        (i + 1 == rivals.size() || rivals[i + 1].first != colour))
      visit(rivals[i].second);
  }
}

void Traversal::visitHoldersOf(uint32_t slot) {
  holders.clear();
  for (uint32_t i = lastOccurrence[slot]; i != none; i = occurrences[i].next) {
    uint32_t node = occurrences[i].node;
    if (!nodes[node].isVisited &&
        (holders.empty() || holders.back().second != node))
      holders.emplace_back(nodes[node].colour, node);
  }
  if (holders.size() == 1)
    numberNamesOf(holders.front().second);
  else if (!holders.empty())
    forEachUnrivalled(holders, [&](uint32_t node) { numberNamesOf(node); });
}

void Traversal::visit(uint32_t node) {
  size_t next = numbered.size();
  numberNamesOf(node);
  for (; next < numbered.size(); ++next)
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
      leftOver.emplace_back(nodes[node].colour, node);
    forEachUnrivalled(leftOver, [&](uint32_t node) {
      if (!nodes[node].isVisited)
        visit(node);
    });
  }
}

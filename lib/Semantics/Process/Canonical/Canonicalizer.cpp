#include "Semantics/Process/Canonical/Canonicalizer.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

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

static Name nameInSlot(uint32_t slot) {
  return slot % 2 == 0 ? Name::free(slot / 2) : Name::priv(slot / 2);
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
    rename(nameInSlot(slot));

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

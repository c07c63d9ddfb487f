#include "Semantics/Process/Canonicalizer.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

Target Canonicalizer::canonicalize(const Soup &soup) {
  traversal.reset(soup);
  pending.resize(traversal.nodes.size());
  std::iota(pending.begin(), pending.end(), 0);
  traversal.advance(pending);
  if (!pending.empty()) {
    size_t settled = traversal.order.size();
    TieSearch::Nodes rest = tieSearch.order(pending);
    traversal.order.resize(settled);
    traversal.order.append(rest);
  }
  return encode(soup);
}

// An atom is twice its size, plus one if a count follows, and then its words.
Target Canonicalizer::encode(const Soup &soup) {
  newNames.assign(soup.slotCount(), Name());
  freeNames.clear();
  uint32_t privateCount = 0;
  auto rename = [&](Name name) {
    Name &renamed = newNames[name.slot()];
    if (!renamed.isFixed())
      return renamed;
    if (name.isPrivate())
      return renamed = Name::priv(privateCount++);
    freeNames.push_back(name);
    return renamed = Name::free(freeNames.size() - 1);
  };

  encoder.start(soup.words.size() + 2 * soup.atoms.size());
  for (uint32_t id : traversal.order) {
    const Traversal::Node &node = traversal.nodes[id];
    encoder.write(node.words.size() << 1 | (node.count > 1 ? 1 : 0));
    if (node.count > 1)
      encoder.write(node.count);
    for (Name word : node.words)
      encoder.write(word.isFixed() ? word : rename(word));
  }
  return {encoder.bytes(), freeNames};
}

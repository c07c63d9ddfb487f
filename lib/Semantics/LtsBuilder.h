// Collects the expansions of a search into a labelled transition system.

#pragma once

#include "IR/PackedTransitions.h"
#include "Semantics/Explorer.h"

namespace rtmpi::sem {

class LtsBuilder {
public:
  explicit LtsBuilder(const Universe &universe) : universe(universe) {}

  void add(const Expansion &expansion);
  size_t memoryUsed() const;
  lts::Lts finish(size_t stateCount);

  /// Set it to collect the transitions here. States must then come in order.
  std::optional<lts::PackedTransitions> packed;
  size_t truncatedCount = 0;
  bool poolMayFakeDeadlock = false;

private:
  lts::LabelId labelOf(Action action);
  uint32_t childOf(uint32_t node, uint32_t code);
  uint32_t addNode(uint64_t key);

  const Universe &universe;
  lts::Lts result;
  /// A trie of the names of actions, whose root is node 0. It spares spelling a
  /// label out each time that it is used.
  llvm::DenseMap<uint64_t, uint32_t> children;
  std::vector<lts::LabelId> labelOfNode{lts::LabelId()};
  SmallVector<lts::Arc, 0> outgoing;
};

} // namespace rtmpi::sem

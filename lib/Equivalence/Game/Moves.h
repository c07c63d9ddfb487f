// The edges of a graph over concrete names, which are plain numbers here.

#pragma once

#include "Equivalence/Game/Graph.h"

namespace rtmpi::equiv {

/// A state: an orbit, and which names it holds.
struct Place {
  uint32_t node = 0;
  NameList names;

  bool operator==(const Place &) const = default;
  bool operator<(const Place &other) const {
    return std::tie(node, names) < std::tie(other.node, other.names);
  }
};

struct Move {
  const Edge *edge = nullptr;
  /// Its free names are concrete.
  Label label;
  Place target;
  /// The names that the move brings in, and that neither side held before.
  SmallVector<uint32_t, 2> newNames;
};

using MoveVisitor = llvm::function_ref<void(const Move &)>;

class Mover {
public:
  Mover(const Graph &graph, LabelTable &labels)
      : graph(graph), labels(labels) {}

  /// The positions of a node's edges: the visible ones before the silent ones,
  /// and of each kind first those whose names are the least specific.
  SmallVector<uint32_t, 16> orderEdges(uint32_t node) const;

  /// Every instance of `edge`: a name that it brings in is new, or one of those
  /// that `others` hold. One that it extrudes is always new, since the others
  /// may rename theirs. New names are the least that are free from `firstNew`
  /// on.
  void forEachInstance(const Place &from, const Edge &edge,
                       ArrayRef<uint32_t> others, uint32_t firstNew,
                       MoveVisitor visit) const;

  /// Every move with this concrete label. A name chosen silently is new, or one
  /// of `others`.
  void forEachAnswer(const Place &from, const Label &label,
                     ArrayRef<uint32_t> others, uint32_t firstNew,
                     MoveVisitor visit) const;

  const Graph &graph;

private:
  void instantiate(const Edge &edge, NameList values, ArrayRef<uint32_t> others,
                   uint32_t firstNew, MoveVisitor visit) const;

  LabelTable &labels;
};

/// Numbers names by their first appearance.
class Renumbering {
public:
  uint32_t operator()(uint32_t name);
  Label operator()(Label label);

  /// The old names, in their new order.
  NameList order;
};

} // namespace rtmpi::equiv

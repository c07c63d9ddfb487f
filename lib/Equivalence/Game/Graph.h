// One side of a comparison: a graph of orbits whose edges say where names go.
//
// As in a step, `Name::free(i)` is name `i` of the edge's source, or one that
// the edge brings in if the source has no more than `i`.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/StateStore.h"
#include "Semantics/Step.h"

#include <deque>

namespace rtmpi::equiv {

using sem::Name;
using NameList = SmallVector<uint32_t, 6>;

struct Label {
  ActionKind kind = ActionKind::Tau;
  /// The channel and then the objects.
  SmallVector<sem::Object, 3> names;

  bool isSilent() const { return kind == ActionKind::Tau; }
  void encode(sem::Encoder &encoder) const;
  static Label decode(sem::Decoder &decoder);
  size_t encodedSize() const { return 2 + 2 * names.size(); }
};

using LabelId = Index<struct EdgeLabelTag>;

/// Numbers the labels of both sides, so that equal labels have one number.
class LabelTable {
public:
  static constexpr LabelId tau{0};

  LabelTable() { intern(Label()); }

  LabelId intern(const Label &label);
  const Label &operator[](LabelId id) const { return storage[id.index()]; }
  size_t size() const { return storage.size(); }

  /// Is lower for a label that carries fewer constants, and then for one that
  /// brings in more new names. A witness prefers such labels, so that it does
  /// not suggest that a name matters where any would do.
  std::vector<std::pair<uint32_t, int32_t>> specificity;

private:
  std::deque<Label> storage;
  sem::StateStore ids;
  sem::Encoder encoder;
};

struct Edge {
  LabelId label;
  uint32_t target;
  /// Where the graph keeps this edge's names for those of the target.
  uint32_t firstName;
  /// The prefix or rule that fired, as in `sem::Step`.
  uint32_t origin;
};

struct Node {
  size_t firstEdge = 0;
  uint32_t edgeCount = 0, silentCount = 0;
  uint32_t nameCount = 0;
  /// Whether the node may have more steps of that kind than are listed.
  bool lacksVisible = true, lacksSilent = true;
  /// Whether the node stands for a silent cycle that has been collapsed.
  bool diverges = false;

  bool mayAlsoDo(const Label &label) const {
    return lacksSilent || (lacksVisible && !label.isSilent());
  }
};

class Graph {
public:
  /// Edges are added for one node at a time, which `close` then gives them to.
  /// The node is taken to have no others.
  void addEdge(LabelId label, uint32_t target, ArrayRef<uint32_t> targetNames,
               uint32_t origin);
  Node &close(uint32_t node);

  /// Sorted by label, so the silent ones come first.
  ArrayRef<Edge> edgesOf(uint32_t node) const {
    return {edges.data() + nodes[node].firstEdge, nodes[node].edgeCount};
  }
  ArrayRef<Edge> edgesOf(uint32_t node, LabelId label) const;
  ArrayRef<uint32_t> namesOf(const Edge &edge) const {
    return {names.data() + edge.firstName, nodes[edge.target].nameCount};
  }

  bool isComplete() const;
  /// The least number of visible actions to a node that lacks steps.
  unsigned knownDepth() const;
  size_t memoryUsed() const;

  /// A target's `nameCount` must be set before an edge leads to it.
  std::vector<Node> nodes;
  /// The initial node holds no names.
  uint32_t initial = 0;

private:
  std::vector<Edge> edges;
  std::vector<uint32_t> names;
  size_t closedEdges = 0;
};

} // namespace rtmpi::equiv

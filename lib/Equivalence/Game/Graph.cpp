#include "Equivalence/Game/Graph.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

void Label::encode(sem::Encoder &encoder) const {
  encoder.write(static_cast<uint32_t>(kind));
  encoder.write(names.size());
  for (sem::Object object : names) {
    encoder.write(object.name);
    encoder.write(object.isExtruded ? 1 : 0);
  }
}

Label Label::decode(sem::Decoder &decoder) {
  Label label;
  label.kind = static_cast<ActionKind>(decoder.number());
  label.names.resize(decoder.number());
  for (sem::Object &object : label.names)
    object = {decoder.name(), decoder.number() != 0};
  return label;
}

LabelId LabelTable::intern(const Label &label) {
  encoder.start(label.encodedSize());
  label.encode(encoder);
  auto [id, isNew] = ids.intern(encoder.bytes());
  if (!isNew)
    return LabelId(id);
  storage.push_back(label);
  auto &[constants, lastFree] = specificity.emplace_back();
  for (const sem::Object &object : label.names) {
    if (object.name.isFree())
      lastFree = std::min(lastFree, ~static_cast<int32_t>(object.name.index()));
    else if (&object != label.names.begin())
      ++constants;
  }
  return LabelId(id);
}

void Graph::addEdge(LabelId label, uint32_t target,
                    ArrayRef<uint32_t> targetNames, uint32_t origin) {
  edges.push_back({label, target, static_cast<uint32_t>(names.size()), origin});
  llvm::append_range(names, targetNames);
}

Node &Graph::close(uint32_t id) {
  auto isBefore = [&](const Edge &left, const Edge &right) {
    if (left.label != right.label || left.target != right.target)
      return std::pair(left.label, left.target) <
             std::pair(right.label, right.target);
    ArrayRef<uint32_t> first = namesOf(left), second = namesOf(right);
    return std::lexicographical_compare(first.begin(), first.end(),
                                        second.begin(), second.end());
  };
  auto first = edges.begin() + static_cast<ptrdiff_t>(closedEdges);
  std::sort(first, edges.end(), [&](const Edge &left, const Edge &right) {
    return isBefore(left, right) ||
           (!isBefore(right, left) && left.origin < right.origin);
  });
  edges.erase(std::unique(first, edges.end(),
                          [&](const Edge &left, const Edge &right) {
                            return !isBefore(left, right);
                          }),
              edges.end());

  Node &node = nodes[id];
  node.firstEdge = std::exchange(closedEdges, edges.size());
  node.edgeCount = edges.size() - node.firstEdge;
  node.silentCount = llvm::count_if(edgesOf(id), [](const Edge &edge) {
    return edge.label == LabelTable::tau;
  });
  node.lacksVisible = node.lacksSilent = false;
  return node;
}

ArrayRef<Edge> Graph::edgesOf(uint32_t node, LabelId label) const {
  ArrayRef<Edge> all = edgesOf(node);
  auto [first, last] =
      std::equal_range(all.begin(), all.end(), Edge{label, 0, 0, 0},
                       [](const Edge &left, const Edge &right) {
                         return left.label < right.label;
                       });
  return {first, last};
}

bool Graph::isComplete() const {
  return llvm::none_of(nodes,
                       [](const Node &node) { return node.lacksVisible; });
}

unsigned Graph::knownDepth() const {
  std::vector<bool> isSeen(nodes.size(), false);
  std::vector<uint32_t> layer{initial}, nextLayer;
  for (unsigned depth = 0; !layer.empty(); ++depth) {
    while (!layer.empty()) {
      uint32_t node = layer.back();
      layer.pop_back();
      if (nodes[node].lacksVisible)
        return depth;
      if (isSeen[node])
        continue;
      isSeen[node] = true;
      for (const Edge &edge : edgesOf(node))
        (edge.label == LabelTable::tau ? layer : nextLayer)
            .push_back(edge.target);
    }
    std::swap(layer, nextLayer);
  }
  return UINT_MAX;
}

size_t Graph::memoryUsed() const {
  return nodes.capacity() * sizeof(Node) + edges.capacity() * sizeof(Edge) +
         names.capacity() * sizeof(uint32_t);
}

#include "Semantics/Orbits/OrbitGraph.h"

#include "Semantics/InputFilter.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Expected<SearchEnd> OrbitGraph::explore(Explorer &explorer,
                                        Explorer::Visitor countBytes) {
  orbits.resize(std::max<size_t>(orbits.size(), 1));
  return explorer.resume([&](const Expansion &expansion) {
    orbits.resize(explorer.stateCount());
    add(expansion);
    return countBytes(expansion);
  });
}

void OrbitGraph::add(const Expansion &expansion) {
  bool isCut = false;
  NameList targetNames;
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    isCut |= !expansion.targets[i].isValid();
    if (!expansion.targets[i].isValid())
      continue;
    Step step = expansion.steps[i];
    uint32_t target = expansion.targets[i].index();
    targetNames.clear();
    for (Name name : step.target.names)
      targetNames.push_back(name.index());
    orbits[target].nameCount = targetNames.size();
    addEdge({actions->intern(step.action), target, step.origin,
             step.ignoresObjects},
            targetNames);
  }
  Orbit &source = close(expansion.source.index());
  source.original = expansion.source.index();
  source.lacksSilent = expansion.steps.isTruncated;
  source.lacksVisible = isCut || source.lacksSilent;
}

Edge OrbitGraph::addEdge(Edge edge, ArrayRef<uint32_t> targetNames) {
  edge.firstName = names.size();
  llvm::append_range(names, targetNames);
  return edges.emplace_back(edge);
}

Orbit &OrbitGraph::close(uint32_t orbit) {
  auto compare = [&](const Edge &left, const Edge &right) {
    if (left.action != right.action || left.target != right.target)
      return std::pair(left.action.index(), left.target) <=>
             std::pair(right.action.index(), right.target);
    ArrayRef<uint32_t> first = namesOf(left), second = namesOf(right);
    auto order = std::lexicographical_compare_three_way(
        first.begin(), first.end(), second.begin(), second.end());
    return std::is_eq(order)
               ? (left.ignoresObjects != 0) <=> (right.ignoresObjects != 0)
               : order;
  };
  auto first = edges.begin() + closedEdges;
  std::sort(first, edges.end(), [&](const Edge &left, const Edge &right) {
    auto order = compare(left, right);
    return std::is_eq(order) ? left.origin < right.origin : std::is_lt(order);
  });
  edges.erase(std::unique(first, edges.end(),
                          [&](const Edge &left, const Edge &right) {
                            return std::is_eq(compare(left, right));
                          }),
              edges.end());
  return closeUnsorted(orbit);
}

Orbit &OrbitGraph::closeUnsorted(uint32_t id) {
  Orbit &orbit = orbits[id];
  orbit.firstEdge = std::exchange(closedEdges, edges.size());
  orbit.edgeCount = closedEdges - orbit.firstEdge;
  orbit.silentCount = llvm::count_if(edgesOf(id), [](const Edge &edge) {
    return edge.action == ActionStore::tau;
  });
  orbit.lacksVisible = orbit.lacksSilent = false;
  return orbit;
}

ArrayRef<Edge> OrbitGraph::edgesOf(uint32_t orbit, ActionId action) const {
  ArrayRef<Edge> all = edgesOf(orbit);
  auto [first, last] =
      std::equal_range(all.begin(), all.end(), Edge{action},
                       [](const Edge &left, const Edge &right) {
                         return left.action < right.action;
                       });
  return {first, last};
}

size_t OrbitGraph::nameCountOf(const Edge &edge) const {
  uint32_t count = 0;
  for (Object object : actionOf(edge).names)
    if (object.name.isFree())
      count = std::max(count, object.name.index() + 1);
  for (uint32_t name : namesOf(edge))
    count = std::max(count, name + 1);
  return count;
}

bool OrbitGraph::isSymbolic(const Edge &edge, Name name) const {
  Action action = actionOf(edge).view();
  if (!actions->filter || action.kind != ActionKind::Input)
    return false;
  auto slots = actions->filter->slotsOf(action.channel, action.objects.size());
  size_t first =
      llvm::find(action.objects, Object{name}) - action.objects.begin();
  return first < slots.size() && slots[first].isSymbolic;
}

bool OrbitGraph::isComplete() const {
  return llvm::none_of(orbits, std::mem_fn(&Orbit::lacksVisible));
}

bool OrbitGraph::isRanked() const {
  for (uint32_t orbit = 0; orbit < orbits.size(); ++orbit)
    for (const Edge &edge : edgesOf(orbit))
      if (edge.action == ActionStore::tau && edge.target >= orbit)
        return false;
  return true;
}

unsigned OrbitGraph::knownDepth() const {
  std::vector<bool> isSeen(orbits.size(), false);
  SmallVector<uint32_t> layer{initial}, nextLayer;
  for (unsigned depth = 0; !layer.empty(); ++depth) {
    while (!layer.empty()) {
      uint32_t orbit = layer.pop_back_val();
      if (orbits[orbit].lacksVisible)
        return depth;
      if (isSeen[orbit])
        continue;
      isSeen[orbit] = true;
      for (const Edge &edge : edgesOf(orbit))
        (edge.action == ActionStore::tau ? layer : nextLayer)
            .push_back(edge.target);
    }
    std::swap(layer, nextLayer);
  }
  return UINT_MAX;
}

size_t OrbitGraph::memoryUsed() const {
  return orbits.capacity() * sizeof(Orbit) + edges.capacity() * sizeof(Edge) +
         names.capacity() * sizeof(uint32_t);
}

Expected<OrbitGraph> sem::cutAtDepth(const OrbitGraph &graph, unsigned depth,
                                     const Limits &limits) {
  OrbitGraph cut(graph.actions);
  // Each is an orbit of `graph`, and how many visible actions it may still do.
  llvm::MapVector<std::pair<uint32_t, unsigned>, uint32_t> copies;
  auto copyOf = [&](uint32_t orbit, unsigned left) {
    auto [entry, isNew] =
        copies.insert({{orbit, left}, uint32_t(copies.size())});
    if (isNew)
      cut.orbits.push_back(graph.orbits[orbit]);
    return entry->second;
  };
  for (uint32_t id = copyOf(graph.initial, depth); id < copies.size(); ++id) {
    auto [orbit, left] = copies.begin()[id].first;
    for (Edge edge : graph.edgesOf(orbit)) {
      unsigned cost = edge.action == ActionStore::tau ? 0 : 1;
      if (cost > left)
        continue;
      ArrayRef<uint32_t> names = graph.namesOf(edge);
      edge.target = copyOf(edge.target, left - cost);
      cut.addEdge(edge, names);
    }
    const Orbit &whole = graph.orbits[orbit];
    Orbit &copy = cut.close(id);
    copy.lacksSilent = whole.lacksSilent;
    copy.lacksVisible = left == 0 ? whole.lacksSilent : whole.lacksVisible;
    if (id > limits.maxStates)
      return stateLimitReached(limits);
    if (limits.isOutOfMemory(4 * cut.memoryUsed()))
      return memoryLimitReached(limits);
  }
  return cut;
}

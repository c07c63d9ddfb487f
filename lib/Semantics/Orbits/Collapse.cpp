// Collapses cycles of silent steps in a graph of orbits, in linear time.
//
// 1. Find the strongly connected components of the silent edges. A cycle of
//    orbits is made of cycles of states, since a renaming has finite order; so
//    all the states of a component are equivalent.
// 2. Give each component the names that no silent step within it ever drops.
//    Any other name can be exchanged for any name at all by going round, so
//    where a step out of the component uses one, it counts as brought in.
// 3. Give each component the edges that leave its members. An edge that stays
//    inside is a turn, if it permutes the component's names.

#include "Semantics/Orbits/OrbitGraph.h"
#include "Support/Algorithms.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

struct Collapser {
  OrbitGraph run() {
    for (uint32_t orbit = 0; orbit < graph.orbits.size(); ++orbit)
      membersOf[components.of[orbit]].push_back(orbit);
    result.initial = components.of[graph.initial];
    result.orbits.reserve(components.count);
    for (ArrayRef<uint32_t> members : membersOf) {
      alignNames(members);
      result.orbits.push_back(
          {.nameCount = static_cast<uint32_t>(lasting[members[0]].size()),
           .original = graph.orbits[members[0]].original});
    }
    for (uint32_t component = 0; component < components.count; ++component) {
      for (uint32_t member : membersOf[component])
        for (const Edge &edge : graph.edgesOf(member))
          addEdge(member, edge);
      Orbit &orbit = result.close(component);
      for (uint32_t member : membersOf[component]) {
        orbit.lacksVisible |= graph.orbits[member].lacksVisible;
        orbit.lacksSilent |= graph.orbits[member].lacksSilent;
      }
    }
    for (auto &[component, turns] : result.turns)
      sortUnique(turns);
    assert(result.isRanked());
    return std::move(result);
  }

  bool staysInside(uint32_t orbit, const Edge &edge) const {
    return edge.action == ActionStore::tau &&
           components.of[edge.target] == components.of[orbit];
  }
  /// The position that `name` has after `edge`; past the end if it is dropped.
  uint32_t follow(const Edge &edge, uint32_t name) const {
    return llvm::find(graph.namesOf(edge), name) - graph.namesOf(edge).begin();
  }
  /// Gives the names of the first member that no silent path among them drops.
  NameList findLastingNames(ArrayRef<uint32_t> members) const {
    using Held = std::pair<uint32_t, uint32_t>;
    llvm::DenseMap<Held, SmallVector<Held, 1>> comesFrom;
    SmallVector<Held> pending;
    for (uint32_t orbit : members) {
      for (const Edge &edge : graph.edgesOf(orbit)) {
        if (!staysInside(orbit, edge))
          continue;
        for (uint32_t name = 0; name < graph.orbits[orbit].nameCount; ++name) {
          uint32_t next = follow(edge, name);
          if (next == graph.orbits[edge.target].nameCount)
            pending.push_back({orbit, name});
          else
            comesFrom[{edge.target, next}].push_back({orbit, name});
        }
      }
    }
    llvm::DenseSet<Held> dropped;
    while (!pending.empty())
      if (Held held = pending.pop_back_val(); dropped.insert(held).second)
        pending.append(comesFrom.lookup(held));

    NameList names;
    for (uint32_t name = 0; name < graph.orbits[members[0]].nameCount; ++name)
      if (!dropped.contains({members[0], name}))
        names.push_back(name);
    return names;
  }

  void alignNames(ArrayRef<uint32_t> members) {
    lasting[members[0]] = findLastingNames(members);
    if (lasting[members[0]].empty())
      return;
    for (SmallVector<uint32_t> pending{members[0]}; !pending.empty();) {
      uint32_t orbit = pending.pop_back_val();
      for (const Edge &edge : graph.edgesOf(orbit)) {
        if (!staysInside(orbit, edge) || !lasting[edge.target].empty())
          continue;
        for (uint32_t name : lasting[orbit])
          lasting[edge.target].push_back(follow(edge, name));
        pending.push_back(edge.target);
      }
    }
  }

  void addEdge(uint32_t member, Edge edge) {
    Renumbering rename{{lasting[member].begin(), lasting[member].end()}};
    if (StoredAction action = rename(graph.actionOf(edge));
        action.names != graph.actionOf(edge).names)
      edge.action = result.actions->intern(action);
    NameList names;
    for (uint32_t name : lasting[edge.target])
      names.push_back(rename(graph.namesOf(edge)[name]));
    bool isInside = staysInside(member, edge);
    edge.target = components.of[edge.target];
    result.orbits[edge.target].diverges |= isInside;
    if (!isInside)
      result.addEdge(edge, names);
    else if (!llvm::is_sorted(names))
      result.turns[edge.target].push_back(names);
  }

  const OrbitGraph &graph;
  Components components = findComponents(
      graph.orbits.size(),
      [&](uint32_t orbit) { return graph.orbits[orbit].silentCount; },
      [&](uint32_t orbit, uint32_t i) {
        return graph.edgesOf(orbit)[i].target;
      });
  std::vector<SmallVector<uint32_t, 1>> membersOf{components.count};
  /// For each orbit, which of its names each name of its component is.
  std::vector<SmallVector<uint32_t, 2>> lasting{graph.orbits.size()};
  OrbitGraph result{graph.actions};
};

} // namespace

OrbitGraph sem::collapseSilentCycles(const OrbitGraph &graph) {
  return Collapser{graph}.run();
}

/// A turn has finite order, so the edges themselves are among their images.
Error sem::unfoldTurns(OrbitGraph &graph, const Limits &limits) {
  constexpr size_t bytesPerImage = 100;
  for (const auto &[id, turns] : std::exchange(graph.turns, {})) {
    Orbit before = graph.orbits[id];
    std::set<std::tuple<ActionId, uint32_t, NameList>> seen;
    for (SmallVector<Edge> pending(graph.edgesOf(id).begin(),
                                   graph.edgesOf(id).end());
         !pending.empty();) {
      Edge edge = pending.pop_back_val();
      for (const NameList &turn : turns) {
        Renumbering rename{turn};
        Edge image = edge;
        image.action = graph.actions->intern(rename(graph.actionOf(edge)));
        NameList names;
        for (uint32_t name : graph.namesOf(edge))
          names.push_back(rename(name));
        if (seen.emplace(image.action, image.target, names).second)
          pending.push_back(graph.addEdge(image, names));
      }
      if (seen.size() / before.edgeCount > limits.maxStates ||
          2 * graph.memoryUsed() + seen.size() * bytesPerImage >
              limits.maxMemoryBytes())
        return llvm::make_error<LimitError>(
            "silent cycles permute their names in too many ways");
    }
    Orbit &orbit = graph.close(id);
    orbit.lacksVisible = before.lacksVisible;
    orbit.lacksSilent = before.lacksSilent;
  }
  return Error::success();
}

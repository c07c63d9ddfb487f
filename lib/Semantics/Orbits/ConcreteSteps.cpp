#include "Semantics/Orbits/OrbitGraph.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

SmallVector<uint32_t, 16> sem::orderEdges(const OrbitGraph &graph,
                                          uint32_t orbit) {
  ArrayRef<Edge> edges = graph.edgesOf(orbit);
  SmallVector<uint32_t, 16> order(edges.size());
  std::iota(order.begin(), order.end(), 0);
  auto rankOf = [&](uint32_t position) {
    const Edge &edge = edges[position];
    bool isSilent = edge.action == ActionStore::tau;
    // Only its target shows whether a silent step has chosen new names.
    uint32_t fewness = isSilent ? ~graph.orbits[edge.target].nameCount : 0;
    return std::tuple(isSilent, graph.actions->specificity[edge.action.index()],
                      fewness, position);
  };
  llvm::sort(order, [&](uint32_t left, uint32_t right) {
    return rankOf(left) < rankOf(right);
  });
  return order;
}

void sem::forEachStepWith(const OrbitGraph &graph, const ConcreteState &from,
                          const StoredAction &action, ArrayRef<uint32_t> others,
                          uint32_t firstNew, ConcreteVisitor visit) {
  Renumbering own{from.names};
  ActionId id =
      action.isSilent() ? ActionStore::tau : graph.actions->intern(own(action));
  for (const Edge &edge : graph.edgesOf(from.orbit, id))
    forEachInstance(graph, edge, own.order, others, firstNew, visit);
}

void sem::forEachInstance(const OrbitGraph &graph, const Edge &edge,
                          NameList values, ArrayRef<uint32_t> others,
                          uint32_t firstNew, ConcreteVisitor visit) {
  const StoredAction &action = graph.actionOf(edge);
  size_t given = values.size(),
         total = std::max(given, graph.nameCountOf(edge));
  NameList candidates;
  for (uint32_t name : others)
    if (!llvm::is_contained(values, name) &&
        !llvm::is_contained(candidates, name))
      candidates.push_back(name);

  // For each open name, 0 for a new one or else one more than its candidate.
  NameList choices(total - given, 0);
  auto choose = [&](ConcreteStep &step) {
    values.resize(given);
    uint32_t next = firstNew;
    for (uint32_t choice : choices) {
      if (choice != 0 && llvm::is_contained(values, candidates[choice - 1]))
        return false;
      while (choice == 0 && (llvm::is_contained(values, next) ||
                             llvm::is_contained(candidates, next)))
        ++next;
      values.push_back(choice == 0 ? next : candidates[choice - 1]);
      if (choice == 0)
        step.newNames.push_back(next);
    }
    return true;
  };
  auto advance = [&] {
    for (size_t i = 0; i < choices.size(); choices[i++] = 0)
      if (!llvm::is_contained(action.names,
                              Object{Name::free(given + i), true}) &&
          ++choices[i] <= candidates.size() &&
          !graph.isSymbolic(edge, Name::free(given + i)))
        return true;
    return false;
  };
  do {
    ConcreteStep step{&edge, action, {edge.target, {}}, {}};
    if (!choose(step))
      continue;
    for (Object &object : step.action.names)
      if (object.name.isFree())
        object.name = Name::free(values[object.name.index()]);
    for (uint32_t name : graph.namesOf(edge))
      step.target.names.push_back(values[name]);
    visit(step);
  } while (advance());
}

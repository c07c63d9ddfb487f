// Milner's reduction of weak to strong bisimilarity, and its inverse.
//
// States are taken in ascending order, so that the weak steps of their silent
// successors are known. The result can have n * n edges for each label; it is
// checked against the limits as it grows.

#include "Equivalence/Refinement/Saturation.h"

#include "Equivalence/Refinement/Refiner.h"
#include "Support/Progress.h"
#include "Support/SortUnique.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::refinement;

namespace {

class Saturator {
public:
  Saturator(const Graph &graph, const Limits &limits)
      : graph(graph), limits(limits) {}

  Error run();
  /// Sets `steps` to the weak steps that take two edges or more, in order.
  void findLongSteps(uint32_t state);

  Graph saturated;
  std::vector<Arc> steps;

private:
  Error closeSilently();
  void add(Arc step);
  Error append(Graph &rows);

  const Graph &graph;
  const Limits &limits;
  ProgressCounter visits{limits.progress,
                         "visits to states for their weak steps"};
  /// What each state reaches by one silent edge or more.
  Graph silentSteps;
};

} // namespace

/// Drops repeats before the list grows, since there can be very many.
void Saturator::add(Arc step) {
  if (steps.size() == steps.capacity()) {
    sortUnique(steps);
    steps.reserve(2 * steps.size());
  }
  steps.push_back(step);
}

Error Saturator::append(Graph &rows) {
  sortUnique(steps);
  rows.append(steps);
  visits.add();
  return checkRoom(graph.size(),
                   silentSteps.itemCount() + saturated.itemCount(), limits);
}

Error Saturator::closeSilently() {
  for (uint32_t state = 0; state < graph.size(); ++state) {
    steps.clear();
    for (Arc edge : graph[state]) {
      if (!edge.isSilent())
        continue;
      for (Arc step : silentSteps[edge.target()])
        add(step);
      add(edge);
    }
    if (Error error = append(silentSteps))
      return error;
  }
  return Error::success();
}

void Saturator::findLongSteps(uint32_t state) {
  steps.clear();
  for (Arc edge : graph[state]) {
    if (edge.isSilent()) {
      for (Arc step : saturated[edge.target()])
        if (step != edge)
          add(step);
    } else {
      for (Arc step : silentSteps[edge.target()])
        add({edge.label(), step.target()});
    }
  }
  sortUnique(steps);
}

Error Saturator::run() {
  if (Error error = closeSilently())
    return error;
  for (uint32_t state = 0; state < graph.size(); ++state) {
    findLongSteps(state);
    llvm::append_range(steps, graph[state]);
    steps.emplace_back(Arc::silent, state);
    if (Error error = append(saturated))
      return error;
  }
  return Error::success();
}

Expected<Graph> refinement::saturate(const Graph &graph, const Limits &limits) {
  Saturator saturator(graph, limits);
  if (Error error = saturator.run())
    return error;
  return std::move(saturator.saturated);
}

Expected<Graph> refinement::dropImpliedEdges(const Graph &graph,
                                             const Limits &limits) {
  Saturator saturator(graph, limits);
  if (Error error = saturator.run())
    return error;
  Graph result;
  std::vector<Arc> needed;
  for (uint32_t state = 0; state < graph.size(); ++state) {
    saturator.findLongSteps(state);
    ArrayRef<Arc> implied = saturator.steps;
    needed.clear();
    for (Arc edge : graph[state])
      if (!std::binary_search(implied.begin(), implied.end(), edge))
        needed.push_back(edge);
    result.append(needed);
  }
  return result;
}

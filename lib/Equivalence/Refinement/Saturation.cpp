// Milner's reduction of weak to strong bisimilarity, and its inverse.
//
// States are taken in ascending order, so that the weak steps of their silent
// successors are known. The result can have n * n edges for each label; it is
// checked against the limits as it grows.

#include "Equivalence/Refinement/Refiner.h"
#include "Support/Progress.h"
#include "Support/SortUnique.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::refinement;

/// Drops repeats before the list grows, since there can be very many.
static void add(std::vector<Arc> &steps, Arc step) {
  if (steps.size() == steps.capacity()) {
    sortUnique(steps);
    steps.reserve(2 * steps.size());
  }
  steps.push_back(step);
}

Expected<Saturation> refinement::saturate(const Graph &graph,
                                          const Limits &limits) {
  ProgressCounter visits(limits.progress,
                         "visits to states for their weak steps");
  // `runs` holds what each state reaches by one silent edge or more.
  Graph runs, weakSteps, neededEdges;
  std::vector<Arc> steps, needed;
  auto appendStepsTo = [&](Graph &rows) {
    sortUnique(steps);
    rows.append(steps);
    steps.clear();
    visits.add();
    return withLimitNote(
        checkRoom(graph.size(), runs.itemCount() + weakSteps.itemCount(),
                  limits),
        "weak-bisim lists every run of silent steps among " +
            Twine(graph.size()) + " states; branching-bisim has no need to");
  };
  for (uint32_t state = 0; state < graph.size(); ++state) {
    for (Arc edge : graph[state]) {
      if (!edge.isSilent())
        continue;
      for (Arc run : runs[edge.target()])
        add(steps, run);
      add(steps, edge);
    }
    if (Error error = appendStepsTo(runs))
      return error;
  }
  for (uint32_t state = 0; state < graph.size(); ++state) {
    // The weak steps that take two edges or more make an edge needless.
    for (Arc edge : graph[state])
      for (Arc step : (edge.isSilent() ? weakSteps : runs)[edge.target()])
        if (step != edge)
          add(steps, edge.isSilent() ? step : Arc(edge.label(), step.target()));
    sortUnique(steps);
    needed.clear();
    std::set_difference(graph[state].begin(), graph[state].end(), steps.begin(),
                        steps.end(), std::back_inserter(needed));
    neededEdges.append(needed);
    llvm::append_range(steps, needed);
    steps.emplace_back(Arc::silent, state);
    if (Error error = appendStepsTo(weakSteps))
      return error;
  }
  return Saturation{std::move(weakSteps), std::move(neededEdges)};
}

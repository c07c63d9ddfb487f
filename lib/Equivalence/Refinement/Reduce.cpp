// A system shrinks in stages: silent cycles collapse, then strongly or
// branching bisimilar states merge, then weakly bisimilar ones. Unless the
// equivalence is strong, the graph is ranked after each.

#include "Equivalence/Reduce.h"

#include "IR/Lts/Label.h"
#include "Support/Algorithms.h"
#include "Support/Progress.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::refinement;
using lts::LabelId, lts::Lts, lts::StateId;

static_assert(Arc::silent == Lts::tau.index());

static Components findSilentCycles(const Lts &system, bool isStrong) {
  Rows<uint32_t> targets(system.stateCount, [&](auto add) {
    if (isStrong)
      return;
    for (auto [from, label, to] : system.transitions)
      if (label == Lts::tau)
        add(from.index(), to.index());
  });
  return findComponents(
      targets.size(), [&](uint32_t state) { return targets[state].size(); },
      [&](uint32_t state, uint32_t i) { return targets[state][i]; });
}

Collapsed equiv::collapse(const Lts &system, Equivalence equivalence) {
  bool isStrong = equivalence == Equivalence::Strong;
  Components cycles = findSilentCycles(system, isStrong);
  auto firstOrders = lts::findFirstOrders(system.labels);
  Graph graph(cycles.count, [&](auto add) {
    for (auto [from, label, to] : system.transitions) {
      uint32_t source = cycles.of[from.index()], target = cycles.of[to.index()];
      if (label == Lts::truncated && from == to)
        add(source, Arc(system.labels.size() + source, target));
      else if (isStrong || label != Lts::tau || source != target)
        add(source, Arc(firstOrders[label].index(), target));
      else if (equivalence == Equivalence::DivergencePreserving)
        add(source, Arc(Arc::divergence, target));
    }
  });
  return {std::move(graph), std::move(cycles.of)};
}

/// The lowest state of a class has no inert edge, so its edges show all that
/// the class can do.
static Graph merge(const Graph &graph, ArrayRef<uint32_t> classes,
                   [[maybe_unused]] Equivalence equivalence) {
  Graph merged;
  std::vector<Arc> edges;
  for (uint32_t state = 0; state < graph.size(); ++state) {
    if (classes[state] != merged.size())
      continue;
    edges.clear();
    for (Arc edge : graph[state])
      edges.emplace_back(edge.label(), classes[edge.target()]);
    sortUnique(edges);
    assert(equivalence == Equivalence::Strong ||
           !llvm::is_contained(edges, Arc(Arc::silent, classes[state])));
    merged.append(edges);
  }
  return merged;
}

/// Fails if a graph of this size and its refinement would exceed `limits`.
static Error checkRoom(uint64_t stateCount, uint64_t edgeCount,
                       const Limits &limits) {
  // An edge is held forwards, backwards and at worst in a signature.
  constexpr uint64_t bytesPerState = 64, bytesPerEdge = 20;
  if (stateCount * bytesPerState + edgeCount * bytesPerEdge >
      limits.maxMemoryBytes())
    return memoryLimitReached(limits);
  if (stateCount + edgeCount > UINT32_MAX / 4 * 3)
    return llvm::make_error<LimitError>(
        "too many states and transitions to number with 32 bits");
  return Error::success();
}

/// Drops repeats before the list grows, since there can be very many.
static void addStep(std::vector<Arc> &steps, Arc step) {
  if (steps.size() == steps.capacity()) {
    sortUnique(steps);
    steps.reserve(2 * steps.size());
  }
  steps.push_back(step);
}

namespace {
/// A *weak step* is an action with any silent steps before and after it.
struct Saturation {
  /// An edge for each weak step; a silent one may be no step. Strong
  /// bisimilarity on these is weak bisimilarity on the graph.
  Graph weakSteps;
  /// The fewest edges of the graph that have the same weak steps.
  Graph neededEdges;
};
} // namespace

/// Milner's reduction of weak to strong bisimilarity, and its inverse.
///
/// States are taken in ascending order, so that the weak steps of their silent
/// successors are known. The result can have n * n edges for each label; it is
/// checked against the limits as it grows.
/// The graph must be ranked, and the edges of each state sorted.
static Expected<Saturation> saturate(const Graph &graph, const Limits &limits) {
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
        addStep(steps, run);
      addStep(steps, edge);
    }
    if (Error error = appendStepsTo(runs))
      return error;
  }
  for (uint32_t state = 0; state < graph.size(); ++state) {
    // The weak steps that take two edges or more make an edge needless.
    for (Arc edge : graph[state])
      for (Arc step : (edge.isSilent() ? weakSteps : runs)[edge.target()])
        if (step != edge)
          addStep(steps,
                  edge.isSilent() ? step : Arc(edge.label(), step.target()));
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

static bool hasSilentEdge(const Graph &graph) {
  return llvm::any_of(graph.allItems(), std::mem_fn(&Arc::isSilent));
}

Expected<std::vector<uint32_t>> equiv::findClasses(const Graph &graph,
                                                   Equivalence equivalence,
                                                   const Limits &limits) {
  if (Error error = checkRoom(graph.size(), graph.itemCount(), limits))
    return error;
  std::vector<uint32_t> classes =
      refine(graph, equivalence != Equivalence::Strong, limits.progress);
  if (equivalence != Equivalence::Weak)
    return classes;
  Graph merged = merge(graph, classes, equivalence);
  if (!hasSilentEdge(merged))
    return classes;
  Expected<Saturation> saturated = saturate(merged, limits);
  if (!saturated)
    return saturated.takeError();
  std::vector<uint32_t> weakClasses =
      refine(saturated->weakSteps, /*isBranching=*/false, limits.progress);
  for (uint32_t &each : classes)
    each = weakClasses[each];
  return classes;
}

/// Numbers the classes that can be reached, breadth first. The order depends on
/// the text of labels and on the lowest state of each class, and so not on how
/// the classes were found.
static Quotient numberClasses(const Lts &system, const Collapsed &classes) {
  const auto &[graph, image] = classes;
  std::vector<StateId> lowest(graph.size()), numbers(graph.size());
  for (size_t state = system.stateCount; state-- > 0;)
    lowest[image[state]] = StateId(state);
  // The silent action stays first, however it is written.
  std::vector<LabelId> byText;
  for (LabelId label : system.labels.ids())
    byText.push_back(label);
  llvm::sort(llvm::drop_begin(byText), [&](LabelId left, LabelId right) {
    return system.labels[left] < system.labels[right];
  });
  std::vector<uint32_t> ranks(byText.size());
  for (uint32_t rank = 0; rank < byText.size(); ++rank)
    ranks[byText[rank].index()] = rank;
  auto rankOf = [&](uint32_t label) {
    return label == Arc::divergence
               ? Arc::silent
               : ranks[label < ranks.size() ? label : Lts::truncated.index()];
  };

  Quotient result{{}, {system.initial}};
  auto &[quotient, originals] = result;
  quotient.labels = system.labels.clone();
  numbers[image[system.initial.index()]] = quotient.initial;
  std::vector<Arc> edges;
  for (size_t state = 0; state < originals.size(); ++state) {
    edges.clear();
    for (Arc edge : graph[image[originals[state].index()]])
      edges.emplace_back(rankOf(edge.label()), lowest[edge.target()].index());
    sortUnique(edges);
    for (Arc &edge : edges) {
      StateId &number = numbers[image[edge.target()]];
      if (!number.isValid()) {
        number = StateId(originals.size());
        originals.emplace_back(edge.target());
      }
      edge = {edge.label(), number.index()};
    }
    sortUnique(edges);
    for (Arc edge : edges)
      quotient.transitions.push_back(
          {StateId(state), byText[edge.label()], StateId(edge.target())});
  }
  quotient.stateCount = originals.size();
  return result;
}

Expected<Quotient> equiv::reduce(const Lts &system, Equivalence equivalence,
                                 const Limits &limits) {
  if (Error error =
          checkRoom(system.stateCount, system.transitions.size(), limits))
    return error;
  Collapsed merged = collapse(system, equivalence);
  auto classes = findClasses(merged.graph, equivalence, limits);
  if (!classes)
    return classes.takeError();
  merged.graph = merge(merged.graph, *classes, equivalence);
  for (uint32_t &state : merged.image)
    state = (*classes)[state];
  if (equivalence == Equivalence::Weak && hasSilentEdge(merged.graph)) {
    Expected<Saturation> saturated = saturate(merged.graph, limits);
    if (!saturated)
      return saturated.takeError();
    merged.graph = std::move(saturated->neededEdges);
  }
  return numberClasses(system, merged);
}

// A system shrinks in stages: silent cycles collapse, then strongly or
// branching bisimilar states merge, then weakly bisimilar ones. Unless the
// equivalence is strong, the graph is ranked after each.

#include "Equivalence/Reduce.h"

#include "Equivalence/Refinement/Refiner.h"
#include "Equivalence/Refinement/Saturation.h"
#include "IR/Lts/MultiAction.h"
#include "Support/Components.h"
#include "Support/SortUnique.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::refinement;
using lts::LabelId;
using lts::Lts;
using lts::StateId;

static_assert(Arc::silent == Lts::tau.index());

namespace {

/// What a `truncated` self-loop is. An `Unknown` one gets a label of its own,
/// past those of the system.
enum class Truncation : uint8_t { Label, Unknown };

class Shrinker {
public:
  Shrinker(Equivalence equivalence, const Limits &limits)
      : equivalence(equivalence), limits(limits) {}

  /// Leaves `graph` with one state for each class.
  Error run(const Lts &system, Truncation truncation);
  Error dropImpliedEdges();

  Graph graph;
  /// Maps each state of the system to its state in `graph`.
  std::vector<uint32_t> image;

private:
  void load(const Lts &system, Truncation truncation);
  void merge(ArrayRef<uint32_t> classes);
  bool needsSaturation() const;
  Error explain(Error error) const;

  Equivalence equivalence;
  const Limits &limits;
};

/// Numbers the classes that can be reached, breadth first. The order depends on
/// the text of labels and on the lowest state of each class, and so not on how
/// the classes were found.
class QuotientBuilder {
public:
  QuotientBuilder(const Lts &system, const Shrinker &classes);

  Quotient run();

private:
  void rankLabels();
  LabelId labelOf(Arc edge) const;
  StateId numberOf(StateId representative);
  void expand(StateId state);

  const Lts &system;
  const Shrinker &classes;
  /// For each class, one of its original states and its number in the quotient.
  std::vector<StateId> representatives, numbers;
  std::vector<LabelId> labelsInOrder;
  IndexVector<LabelId, uint32_t> ranks;
  std::vector<Arc> edges;
  Quotient result;
};

} // namespace

static Components findSilentCycles(const Lts &system) {
  Rows<uint32_t> targets(system.stateCount, [&](auto add) {
    for (auto [from, label, to] : system.transitions)
      if (label == Lts::tau)
        add(from.index(), to.index());
  });
  return findComponents(
      targets.size(), [&](uint32_t state) { return targets[state].size(); },
      [&](uint32_t state, uint32_t i) { return targets[state][i]; });
}

static Components keepApart(uint32_t stateCount) {
  Components states{std::vector<uint32_t>(stateCount), stateCount};
  std::iota(states.of.begin(), states.of.end(), 0);
  return states;
}

void Shrinker::load(const Lts &system, Truncation truncation) {
  bool isStrong = equivalence == Equivalence::Strong;
  Components cycles =
      isStrong ? keepApart(system.stateCount) : findSilentCycles(system);
  image = std::move(cycles.of);
  auto firstOrders = lts::findFirstOrders(system.labels);
  graph = Graph(cycles.count, [&](auto add) {
    for (auto [from, label, to] : system.transitions) {
      uint32_t source = image[from.index()], target = image[to.index()];
      if (label == Lts::truncated && from == to &&
          truncation == Truncation::Unknown)
        add(source, Arc(system.labels.size() + source, target));
      else if (isStrong || label != Lts::tau || source != target)
        add(source, Arc(firstOrders[label].index(), target));
      else if (equivalence == Equivalence::DivergencePreserving)
        add(source, Arc(Arc::divergence, target));
    }
  });
}

/// The lowest state of a class has no inert edge, so its edges show all that
/// the class can do.
void Shrinker::merge(ArrayRef<uint32_t> classes) {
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
  graph = std::move(merged);
  for (uint32_t &state : image)
    state = classes[state];
}

bool Shrinker::needsSaturation() const {
  if (equivalence != Equivalence::Weak)
    return false;
  for (uint32_t state = 0; state < graph.size(); ++state)
    if (llvm::any_of(graph[state], [](Arc edge) { return edge.isSilent(); }))
      return true;
  return false;
}

Error Shrinker::explain(Error error) const {
  return withLimitNote(std::move(error),
                       "weak-bisim lists every run of silent steps among " +
                           Twine(graph.size()) +
                           " states; branching-bisim has no need to");
}

Error Shrinker::run(const Lts &system, Truncation truncation) {
  if (Error error =
          checkRoom(system.stateCount, system.transitions.size(), limits))
    return error;
  load(system, truncation);
  merge(equivalence == Equivalence::Strong
            ? findStrongClasses(graph, limits.progress)
            : findBranchingClasses(graph, limits.progress));
  if (!needsSaturation())
    return Error::success();
  Expected<Graph> saturated = saturate(graph, limits);
  if (!saturated)
    return explain(saturated.takeError());
  merge(findStrongClasses(*saturated, limits.progress));
  return Error::success();
}

Error Shrinker::dropImpliedEdges() {
  if (!needsSaturation())
    return Error::success();
  return explain(refinement::dropImpliedEdges(graph, limits).moveInto(graph));
}

QuotientBuilder::QuotientBuilder(const Lts &system, const Shrinker &classes)
    : system(system), classes(classes), representatives(classes.graph.size()),
      numbers(classes.graph.size()), ranks(system.labels.size()) {
  for (size_t state = system.stateCount; state-- > 0;)
    representatives[classes.image[state]] = StateId(state);
  rankLabels();
}

void QuotientBuilder::rankLabels() {
  result.lts.labels = system.labels.clone();
  for (LabelId label : system.labels.ids())
    labelsInOrder.push_back(label);
  // The silent action stays first, however it is written.
  std::sort(labelsInOrder.begin() + 1, labelsInOrder.end(),
            [&](LabelId left, LabelId right) {
              return system.labels[left] < system.labels[right];
            });
  for (uint32_t rank = 0; rank < labelsInOrder.size(); ++rank)
    ranks[labelsInOrder[rank]] = rank;
}

LabelId QuotientBuilder::labelOf(Arc edge) const {
  if (edge.label() == Arc::divergence)
    return Lts::tau;
  return edge.label() < system.labels.size() ? LabelId(edge.label())
                                             : Lts::truncated;
}

StateId QuotientBuilder::numberOf(StateId representative) {
  StateId &number = numbers[classes.image[representative.index()]];
  if (!number.isValid()) {
    number = StateId(result.representatives.size());
    result.representatives.push_back(representative);
  }
  return number;
}

void QuotientBuilder::expand(StateId state) {
  StateId original = result.representatives[state.index()];
  edges.clear();
  for (Arc edge : classes.graph[classes.image[original.index()]])
    edges.emplace_back(ranks[labelOf(edge)],
                       representatives[edge.target()].index());
  sortUnique(edges);
  for (Arc &edge : edges)
    edge = {edge.label(), numberOf(StateId(edge.target())).index()};
  sortUnique(edges);
  for (Arc edge : edges)
    result.lts.transitions.push_back(
        {state, labelsInOrder[edge.label()], StateId(edge.target())});
}

Quotient QuotientBuilder::run() {
  numberOf(system.initial);
  for (size_t state = 0; state < result.representatives.size(); ++state)
    expand(StateId(state));
  result.lts.stateCount = result.representatives.size();
  return std::move(result);
}

Expected<std::vector<uint32_t>> equiv::findClasses(const Lts &system,
                                                   Equivalence equivalence,
                                                   const Limits &limits) {
  Shrinker shrinker(equivalence, limits);
  if (Error error = shrinker.run(system, Truncation::Label))
    return error;
  return std::move(shrinker.image);
}

Expected<Quotient> equiv::reduce(const Lts &system, Equivalence equivalence,
                                 const Limits &limits) {
  Shrinker shrinker(equivalence, limits);
  if (Error error = shrinker.run(system, Truncation::Unknown))
    return error;
  if (Error error = shrinker.dropImpliedEdges())
    return error;
  return QuotientBuilder(system, shrinker).run();
}

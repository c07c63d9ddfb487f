#include "Equivalence/Game/Sources.h"

#include "IR/Lts/Label.h"
#include "IR/Lts/MultiAction.h"
#include "IR/Spelling.h"
#include "Semantics/Explorer.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::equiv;

static LabelId internAction(const sem::Action &action, LabelTable &labels) {
  if (action.isSilent())
    return LabelTable::tau;
  Label label{action.kind, {{action.channel}}};
  llvm::append_range(label.names, action.objects);
  return labels.intern(label);
}

static void addExpansion(const sem::Expansion &expansion, size_t stateCount,
                         Graph &graph, LabelTable &labels) {
  graph.nodes.resize(stateCount);
  bool isCut = false;
  NameList names;
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    isCut |= !expansion.targets[i].isValid();
    if (!expansion.targets[i].isValid())
      continue;
    sem::Step step = expansion.steps[i];
    uint32_t target = expansion.targets[i].index();
    names.clear();
    for (Name name : step.target.names)
      names.push_back(name.index());
    graph.nodes[target].nameCount = names.size();
    graph.addEdge(internAction(step.action, labels), target, names,
                  step.origin);
  }
  graph.close(expansion.source.index()).lacksVisible = isCut;
}

static bool canFillTape(sem::System &system, const sem::Explorer &explorer) {
  for (uint32_t state = 0; state < explorer.stateCount(); ++state)
    if (system.canFillTape(explorer.state(lts::StateId(state))))
      return true;
  return false;
}

PartialGraph equiv::exploreGraph(sem::System &system,
                                 std::optional<unsigned> depth,
                                 uint64_t mostWork, LabelTable &labels) {
  PartialGraph result;
  result.graph.nodes.resize(1);
  sem::Explorer explorer(system, {.depthLimit = depth, .stopsAtGrowth = false});
  explorer.limitWork(mostWork);
  auto end = explorer.resume([&](const sem::Expansion &expansion) {
    addExpansion(expansion, explorer.stateCount(), result.graph, labels);
    // A comparison holds two graphs, and each of them twice.
    return 4 * result.graph.memoryUsed();
  });
  result.canGrow = end && *end == sem::SearchEnd::OutOfWork;
  result.obstacle = llvm::toString(end.takeError());
  // What seemed to keep growing may have come to an end after all.
  if (result.canGrow || !result.obstacle.empty())
    result.growth = explorer.foundGrowth();
  if (!result.growth && explorer.hasCreptTooFar())
    result.growth = {"states that keep growing", false};
  if (!result.growth && !depth && result.canGrow &&
      canFillTape(system, explorer))
    result.growth = {"infinitely many states: it can write on ever more cells"};
  return result;
}

namespace {

/// Numbers the states as it finds them, by their distance in visible actions.
class LtsConverter {
public:
  LtsConverter(const lts::Lts &system, StringTable<lts::LabelId> &texts,
               LabelTable &labels);

  Graph run(std::optional<unsigned> depth);

private:
  void addState(lts::StateId state, bool cutsVisibleSteps);
  uint32_t nodeOf(lts::StateId state);

  const lts::Lts &system;
  IndexVector<lts::LabelId, LabelId> labelOf;
  /// The transitions, by source.
  std::vector<size_t> firstOf;
  std::vector<std::pair<lts::LabelId, lts::StateId>> outgoing;

  Graph graph;
  IndexVector<lts::StateId, uint32_t> nodes;
  IndexVector<lts::StateId, char> isAdded;
  std::vector<lts::StateId> layer, nextLayer;
};

} // namespace

static uint32_t countConstants(StringRef labelText) {
  return llvm::count_if(
      lts::Label::parse(labelText).objects, [](const trace::Object &object) {
        return !isPoolName(object.name) && object.name != lts::Label::otherName;
      });
}

LtsConverter::LtsConverter(const lts::Lts &system,
                           StringTable<lts::LabelId> &texts, LabelTable &labels)
    : system(system), firstOf(system.stateCount + 1, 0),
      outgoing(system.transitions.size()), nodes(system.stateCount, UINT32_MAX),
      isAdded(system.stateCount, 0) {
  for (StringRef text : system.labels)
    texts.intern(text);
  auto firstOrders = lts::findFirstOrders(texts);
  for (lts::LabelId id : system.labels.ids()) {
    Name text = Name::fixed(firstOrders[texts.find(system.labels[id])].index());
    labelOf.add(id == lts::Lts::tau
                    ? LabelTable::tau
                    : labels.intern({ActionKind::Input, {{text}}}));
    labels.specificity[labelOf[id].index()].first =
        countConstants(system.labels[id]);
  }
  for (const lts::Transition &transition : system.transitions)
    ++firstOf[transition.from.index()];
  std::partial_sum(firstOf.begin(), firstOf.end(), firstOf.begin());
  for (const lts::Transition &transition : llvm::reverse(system.transitions))
    outgoing[--firstOf[transition.from.index()]] = {transition.label,
                                                    transition.to};
}

uint32_t LtsConverter::nodeOf(lts::StateId state) {
  if (nodes[state] == UINT32_MAX) {
    nodes[state] = graph.nodes.size();
    graph.nodes.emplace_back();
  }
  return nodes[state];
}

void LtsConverter::addState(lts::StateId state, bool cutsVisibleSteps) {
  bool isTruncated = false, isCut = false;
  for (size_t i = firstOf[state.index()]; i < firstOf[state.index() + 1]; ++i) {
    auto [label, target] = outgoing[i];
    bool isSilent = label == lts::Lts::tau;
    if (label == lts::Lts::truncated && target == state) {
      isTruncated = true;
    } else if (cutsVisibleSteps && !isSilent) {
      isCut = true;
    } else {
      graph.addEdge(labelOf[label], nodeOf(target), {}, 0);
      (isSilent ? layer : nextLayer).push_back(target);
    }
  }
  Node &node = graph.close(nodeOf(state));
  node.lacksSilent = isTruncated;
  node.lacksVisible = isTruncated || isCut;
}

Graph LtsConverter::run(std::optional<unsigned> depthLimit) {
  graph.initial = nodeOf(system.initial);
  layer = {system.initial};
  for (unsigned depth = 0; !layer.empty(); ++depth) {
    while (!layer.empty()) {
      lts::StateId state = layer.back();
      layer.pop_back();
      if (std::exchange(isAdded[state], 1) == 0)
        addState(state, depth == depthLimit);
    }
    std::swap(layer, nextLayer);
  }
  return std::move(graph);
}

Graph equiv::toGraph(const lts::Lts &system, std::optional<unsigned> depth,
                     StringTable<lts::LabelId> &texts, LabelTable &labels) {
  return LtsConverter(system, texts, labels).run(depth);
}

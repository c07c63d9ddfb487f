// The orbits that a search has found, with edges that say where names go.
//
// As in a step, `Name::free(i)` is name `i` of the edge's source, or one that
// the edge brings in if the source has no more than `i`.

#pragma once

#include "Semantics/Explorer.h"
#include "Semantics/Orbits/ActionStore.h"

#include <map>
#include <memory>

namespace rtmpi::sem {

struct Edge {
  ActionId action;
  uint32_t target = 0;
  /// These two are as in a `Step`.
  uint32_t origin : 31 = 0, ignoresObjects : 1 = 0;
  /// Where the graph keeps this edge's names for those of the target.
  uint32_t firstName = 0;
};

struct Orbit {
  uint32_t firstEdge = 0, edgeCount = 0, silentCount = 0, nameCount = 0;
  /// The first of the explorer's states that the orbit stands for.
  uint32_t original = 0;
  /// Whether the orbit may have more steps of that kind than are listed.
  bool lacksVisible = true, lacksSilent = true;
  /// Whether the orbit stands for a silent cycle that has been collapsed.
  bool diverges = false;

  bool mayAlsoDo(const StoredAction &action) const {
    return lacksSilent || (lacksVisible && !action.isSilent());
  }
};

class OrbitGraph {
public:
  /// Graphs that share their `actions` can compare them by number.
  explicit OrbitGraph(
      std::shared_ptr<ActionStore> actions = std::make_shared<ActionStore>())
      : actions(std::move(actions)) {}

  /// Resumes `explorer`, and adds an orbit for each of its states. Then
  /// `countBytes` says how much memory to count for the graph so far.
  Expected<SearchEnd> explore(Explorer &explorer, Explorer::Visitor countBytes);

  /// Edges are added for one orbit at a time, and closing it gives them to it
  /// in place of any others. `close` sorts them by action, so that the silent
  /// ones come first, and drops repeats.
  Edge addEdge(Edge edge, ArrayRef<uint32_t> targetNames);
  Orbit &close(uint32_t orbit);
  Orbit &closeUnsorted(uint32_t orbit);

  ArrayRef<Edge> edgesOf(uint32_t orbit) const {
    return {edges.data() + orbits[orbit].firstEdge, orbits[orbit].edgeCount};
  }
  /// The edges must be sorted.
  ArrayRef<Edge> edgesOf(uint32_t orbit, ActionId action) const;
  ArrayRef<uint32_t> namesOf(const Edge &edge) const {
    return {names.data() + edge.firstName, orbits[edge.target].nameCount};
  }
  /// One more than the highest name that the edge shows or passes on.
  size_t nameCountOf(const Edge &edge) const;
  /// Whether a symbolic slot (InputFilter.h) receives this name, which the edge
  /// brings in.
  bool isSymbolic(const Edge &edge, Name name) const;
  const StoredAction &actionOf(const Edge &edge) const {
    return (*actions)[edge.action];
  }

  size_t edgeCount() const { return edges.size(); }
  bool isComplete() const;
  /// Whether each silent edge leads to a lower orbit.
  bool isRanked() const;
  /// The least number of visible actions to an orbit that lacks steps.
  unsigned knownDepth() const;
  size_t memoryUsed() const;

  std::shared_ptr<ActionStore> actions;
  /// A target's `nameCount` must be set before `close` meets an edge to it.
  std::vector<Orbit> orbits;
  /// The initial orbit holds no names.
  uint32_t initial = 0;
  /// For a collapsed cycle, the permutations that its silent steps make of its
  /// names. The orbit can do its edges after any number of these *turns*.
  std::map<uint32_t, std::vector<NameList>> turns;

private:
  void add(const Expansion &expansion);

  std::vector<Edge> edges;
  std::vector<uint32_t> names;
  uint32_t closedEdges = 0;
};

/// Makes the graph of the runs with at most `depth` visible actions.
Expected<OrbitGraph> cutAtDepth(const OrbitGraph &graph, unsigned depth,
                                const Limits &limits);
/// Makes one orbit of each cycle of silent steps. The result is ranked.
OrbitGraph collapseSilentCycles(const OrbitGraph &graph);
/// Replaces the turns by the edges that they allow, which may be very many.
Error unfoldTurns(OrbitGraph &graph, const Limits &limits);

// The edges of a graph of orbits over concrete names, which are plain numbers.

/// An orbit, and which names it holds.
struct ConcreteState {
  uint32_t orbit = 0;
  NameList names;

  bool operator==(const ConcreteState &) const = default;
  bool operator<(const ConcreteState &other) const {
    return std::tie(orbit, names) < std::tie(other.orbit, other.names);
  }
};

struct ConcreteStep {
  const Edge *edge = nullptr;
  StoredAction action;
  ConcreteState target;
  /// The names that the step brings in, and that nothing held before.
  SmallVector<uint32_t, 2> newNames;
};

using ConcreteVisitor = llvm::function_ref<void(const ConcreteStep &)>;

/// The positions of an orbit's edges: the visible ones before the silent ones,
/// and of each kind first those whose names are the least specific.
SmallVector<uint32_t, 16> orderEdges(const OrbitGraph &graph, uint32_t orbit);

/// Visits every instance of `edge` whose first names are `values`. Any further
/// name is new, or one of those that `others` hold. One that it extrudes is
/// always new, since the others may rename theirs, and so is a symbolic one.
/// New names are the least that are free from `firstNew` on.
void forEachInstance(const OrbitGraph &graph, const Edge &edge, NameList values,
                     ArrayRef<uint32_t> others, uint32_t firstNew,
                     ConcreteVisitor visit);

/// Visits every step with this concrete action. A name chosen silently is new,
/// or one of `others`.
void forEachStepWith(const OrbitGraph &graph, const ConcreteState &from,
                     const StoredAction &action, ArrayRef<uint32_t> others,
                     uint32_t firstNew, ConcreteVisitor visit);

} // namespace rtmpi::sem

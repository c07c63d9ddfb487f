// The edges of a graph of orbits over concrete names, which are plain numbers.

#pragma once

#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi::sem {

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

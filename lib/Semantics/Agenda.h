// The order in which a search visits its states, and the paths to them.
//
// A *layer* holds the states that need the same number of visible actions. A
// search by depth finishes one layer before it starts the next. Any other
// search visits the states in the order of their numbers.

#pragma once

#include "IR/Lts/Lts.h"
#include "Semantics/StateStore.h"
#include "Semantics/StepList.h"

namespace rtmpi::sem {

/// A state with all its steps.
struct Expansion {
  lts::StateId source;
  const StepList &steps;
  /// One for each step; invalid where the depth limit cuts the step off.
  ArrayRef<lts::StateId> targets;
};

/// A step of a path, by its position among those that `findSteps` gives.
struct PathStep {
  lts::StateId source;
  uint32_t position = 0;
};

class Agenda {
public:
  Agenda(const StateStore &states, bool isByDepth, bool keepsPaths);

  /// How many states have had their turn, or know it.
  size_t size() const { return isByDepth ? order.size() : states.size(); }
  /// Another thread may ask for the turns that it knows of.
  uint32_t operator[](size_t turn) const {
    return isByDepth ? order[turn] : turn;
  }

  /// Takes in the targets of a state of the current layer.
  void add(const Expansion &expansion) {
    if (isByDepth)
      addToLayers(expansion);
  }
  /// Returns false if the next layer is empty.
  bool startNextLayer();
  /// From now on, each state gets its turn as soon as it is found.
  void endLayers() {
    if (std::exchange(hasLayers, false))
      startNextLayer();
  }
  unsigned depth() const { return layerCount; }

  std::vector<PathStep> pathTo(lts::StateId state) const;
  size_t memoryUsed() const {
    return sizeof(uint32_t) * (order.size() + nextLayer.size()) +
           places.size() + sizeof(PathStep) * arrivals.size();
  }

private:
  enum class Place : uint8_t { None, NextLayer, Order };

  void addToLayers(const Expansion &expansion);
  void follow(const Expansion &expansion, uint32_t position);
  void giveTurn(uint32_t state);

  const StateStore &states;
  const bool isByDepth, keepsPaths;
  bool hasLayers = true;
  BlockArray<uint32_t> order;
  /// A silent step may yet reach one of these in the current layer.
  std::vector<uint32_t> nextLayer;
  std::vector<Place> places{Place::None};
  std::deque<PathStep> arrivals;
  unsigned layerCount = 0;
};

} // namespace rtmpi::sem

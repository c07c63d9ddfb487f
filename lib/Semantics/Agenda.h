// The order in which a search visits its states, and the paths to them.
//
// A *layer* holds the states that need the same number of visible actions. A
// search by depth finishes one layer before it starts the next. Any other
// search visits the states in the order of their numbers.

#pragma once

#include "IR/Lts/Lts.h"
#include "Semantics/StepList.h"

#include <deque>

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
  Agenda(const StateStore &states, bool isByDepth, bool keepsPaths)
      : states(states), isByDepth(isByDepth), keepsPaths(keepsPaths) {
    giveTurn(0);
  }

  /// How many states have had their turn, or know it.
  size_t size() const { return isByDepth ? order.size() : states.size(); }
  /// Another thread may ask for the turns that it knows of.
  uint32_t operator[](size_t turn) const {
    return isByDepth ? order[turn] : turn;
  }

  /// Takes in the targets of a state of the current layer.
  ///
  /// The last instance of an input receives new names. A path takes it first,
  /// so as not to suggest that a constant matters where none does.
  void add(const Expansion &expansion) {
    if (!isByDepth)
      return;
    const StepList &steps = expansion.steps;
    places.resize(states.size());
    if (keepsPaths)
      arrivals.resize(states.size());
    for (uint32_t first = 0, end = 0; first < steps.size(); first = end) {
      ++end;
      if (keepsPaths && steps[first].action.kind == ActionKind::Input)
        while (end < steps.size() && steps[end].origin == steps[first].origin)
          ++end;
      for (uint32_t position = end; position-- > first;)
        follow(expansion, position);
    }
  }

  /// Returns false if the next layer is empty.
  bool startNextLayer() {
    size_t before = order.size();
    for (uint32_t state : std::exchange(nextLayer, {}))
      if (places[state] == Place::NextLayer)
        giveTurn(state);
    layerCount += order.size() > before ? 1 : 0;
    return order.size() > before;
  }

  /// From now on, each state gets its turn as soon as it is found.
  void endLayers() {
    if (std::exchange(hasLayers, false))
      startNextLayer();
  }
  unsigned depth() const { return layerCount; }

  std::vector<PathStep> pathTo(lts::StateId state) const {
    assert(keepsPaths && "the search was not asked to keep paths");
    std::vector<PathStep> path;
    for (; state.index() != 0; state = path.back().source)
      path.push_back(arrivals[state.index()]);
    std::reverse(path.begin(), path.end());
    return path;
  }

  size_t memoryUsed() const {
    return sizeof(uint32_t) * (order.size() + nextLayer.size()) +
           places.size() + sizeof(PathStep) * arrivals.size();
  }

private:
  enum class Place : uint8_t { None, NextLayer, Order };

  void giveTurn(uint32_t state) {
    places[state] = Place::Order;
    order.append(state);
  }

  void follow(const Expansion &expansion, uint32_t position) {
    if (!expansion.targets[position].isValid())
      return;
    uint32_t target = expansion.targets[position].index();
    if (places[target] == Place::Order)
      return;
    if (!hasLayers || expansion.steps[position].action.isSilent()) {
      giveTurn(target);
    } else if (places[target] == Place::None) {
      places[target] = Place::NextLayer;
      nextLayer.push_back(target);
    } else {
      return;
    }
    if (keepsPaths)
      arrivals[target] = {expansion.source, position};
  }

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

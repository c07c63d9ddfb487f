#include "Semantics/Agenda.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Agenda::Agenda(const StateStore &states, bool isByDepth, bool keepsPaths)
    : states(states), isByDepth(isByDepth), keepsPaths(keepsPaths) {
  giveTurn(0);
}

void Agenda::giveTurn(uint32_t state) {
  places[state] = Place::Order;
  order.append(state);
}

void Agenda::follow(const Expansion &expansion, uint32_t position) {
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

/// The last instance of an input receives new names. A path takes it first, so
/// as not to suggest that a constant matters where none does.
void Agenda::addToLayers(const Expansion &expansion) {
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

bool Agenda::startNextLayer() {
  size_t before = order.size();
  for (uint32_t state : std::exchange(nextLayer, {}))
    if (places[state] == Place::NextLayer)
      giveTurn(state);
  layerCount += order.size() > before ? 1 : 0;
  return order.size() > before;
}

std::vector<PathStep> Agenda::pathTo(lts::StateId state) const {
  assert(keepsPaths && "the search was not asked to keep paths");
  std::vector<PathStep> path;
  for (; state.index() != 0; state = path.back().source)
    path.push_back(arrivals[state.index()]);
  std::reverse(path.begin(), path.end());
  return path;
}

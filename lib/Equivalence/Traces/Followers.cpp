#include "Equivalence/Traces/Followers.h"

#include "Support/Bounds.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;

static bool isHidden(uint32_t name) { return name >= firstHidden; }

bool Followers::hasHiddenNames() const {
  return llvm::any_of(states, [](const ConcreteState &state) {
    return llvm::any_of(state.names, isHidden);
  });
}

static ConcreteState withHiddenNamesInOrder(ConcreteState state) {
  uint32_t next = firstHidden;
  for (uint32_t &name : state.names)
    if (isHidden(name))
      name = next++;
  return state;
}

static ConcreteState replaced(ConcreteState state, uint32_t name, uint32_t by) {
  std::replace(state.names.begin(), state.names.end(), name, by);
  return withHiddenNamesInOrder(std::move(state));
}

static std::optional<bool> holdsIfIdentical(const Position &position) {
  bool isIdentical = position.kind == Position::Kind::Pair &&
                     position.states[0] == position.states[1];
  return isIdentical ? std::optional(true) : std::nullopt;
}

Tracker::Tracker(const Rules &rules, unsigned side, Budget &budget,
                 const Limits &limits)
    : graph(*rules.graphs[side]), side(side),
      hidesSilent(rules.equivalence != Equivalence::Strong),
      isComplete(graph.isComplete()), budget(budget),
      renamings(rules, holdsIfIdentical, limits) {
  for (const sem::Orbit &orbit : graph.orbits)
    mostNames = std::max(mostNames, orbit.nameCount);
}

/// Whether `state` holds `name` but is equivalent with a new name in its place.
/// Any doubt counts as a yes, which never leads to a witness.
bool Tracker::isIdle(const ConcreteState &state, uint32_t name) {
  if (!llvm::is_contained(state.names, name))
    return false;
  Position position;
  position.states = {state, state};
  *llvm::find(position.states[1].names, name) = UINT32_MAX;
  position.sides.fill(side);
  Expected<std::optional<bool>> holds =
      renamings.holds(position, bounds::renamingPlay);
  bool isOpen = llvm::errorToBool(holds.takeError()) || !*holds;
  if (!isOpen && !**holds)
    return false;
  hasRenamed = true;
  hasRenamedOnTrust |= isOpen || !isComplete;
  return true;
}

bool Tracker::extrudesIdleName(const ConcreteState &state,
                               const StoredAction &action) {
  return llvm::any_of(action.names, [&](sem::Object object) {
    return object.isExtruded && isIdle(state, object.name.index());
  });
}

void Tracker::addRenamed(States &states, uint32_t name) {
  for (size_t i = 0, count = states.size(); i < count; ++i)
    if (isIdle(states[i], name))
      states.push_back(replaced(states[i], name, firstHidden));
}

/// Adds the states in which a hidden name turns out to be `name`.
void Tracker::reveal(States &states, uint32_t name) {
  for (size_t i = 0, count = states.size(); i < count; ++i)
    for (uint32_t held : NameList(states[i].names))
      if (isHidden(held) && budget.spend())
        states.push_back(replaced(states[i], held, name));
}

bool Tracker::addSuccessors(const ConcreteState &state,
                            const StoredAction &action,
                            ArrayRef<uint32_t> known, States &successors) {
  size_t cost = 4 + known.size() * (4 + known.size());
  if (!action.isSilent() || graph.orbits[state.orbit].silentCount != 0)
    forEachStepWith(graph, state, action, known, firstHidden,
                    [&](const ConcreteStep &step) {
                      successors.push_back(withHiddenNamesInOrder(step.target));
                      budget.spend(cost);
                    });
  return budget.spend(cost) && !graph.orbits[state.orbit].mayAlsoDo(action);
}

/// Whether the hidden names would stand for just the states that hold `name`,
/// were it no longer known.
bool Tracker::canForget(const States &states, uint32_t name) {
  auto isFollower = [&](const ConcreteState &state) {
    return std::binary_search(states.begin(), states.end(), state);
  };
  budget.spend(states.size());
  return llvm::all_of(states, [&](const ConcreteState &state) {
    if (llvm::is_contained(state.names, name))
      return isFollower(replaced(state, name, firstHidden));
    return llvm::all_of(state.names, [&](uint32_t held) {
      return !isHidden(held) || isFollower(replaced(state, held, name));
    });
  });
}

std::optional<Followers> Tracker::close(States pending,
                                        ArrayRef<uint32_t> leader,
                                        ArrayRef<uint32_t> known) {
  Renumbering names{{known.begin(), known.end()}};
  for (uint32_t name : leader)
    names(name);
  for (const ConcreteState &state : pending)
    for (uint32_t name : state.names)
      if (!isHidden(name))
        names(name);
  std::set<ConcreteState> reached;
  while (!pending.empty()) {
    auto [state, isNew] = reached.insert(std::move(pending.back()));
    pending.pop_back();
    if (isNew && hidesSilent &&
        !addSuccessors(*state, StoredAction(), names.order, pending))
      return std::nullopt;
  }
  Followers result{{reached.begin(), reached.end()}, {}};
  bool hasHidden = result.hasHiddenNames();
  for (uint32_t name : names.order)
    if ((hasHidden && llvm::is_contained(leader, name)) ||
        !canForget(result.states, name))
      result.known.push_back(name);
    else if (hasHidden)
      llvm::erase_if(result.states, [&](const ConcreteState &state) {
        return llvm::is_contained(state.names, name);
      });
  return result;
}

std::optional<Followers> Tracker::follow(const Followers &followers,
                                         const ConcreteStep &step,
                                         ArrayRef<uint32_t> shown) {
  Renumbering known{followers.known};
  known(step.action);
  for (uint32_t name : step.target.names)
    known(name);

  States before = followers.states, after;
  for (uint32_t name : step.newNames)
    reveal(before, name);
  for (uint32_t name : shown)
    addRenamed(before, name);
  if (hidesSilent && step.action.isSilent())
    after = std::move(before);
  else
    for (const ConcreteState &state : before)
      if (!addSuccessors(state, step.action, known.order, after))
        return std::nullopt;
  return close(std::move(after), step.target.names, known.order);
}

bool Tracker::allows(const ConcreteState &state, const StoredAction &action) {
  States before{state}, after;
  for (auto [name, isExtruded] : action.names)
    if (isExtruded)
      addRenamed(before, name.index());
  for (const ConcreteState &each : before)
    addSuccessors(each, action, {}, after);
  return !after.empty();
}

bool Tracker::isStable(const ConcreteState &state) const {
  const sem::Orbit &orbit = graph.orbits[state.orbit];
  return orbit.silentCount == 0 && !orbit.diverges && !orbit.lacksSilent;
}

bool Tracker::canDiverge(const Followers &followers) const {
  return llvm::any_of(followers.states, [&](const ConcreteState &state) {
    return graph.orbits[state.orbit].diverges;
  });
}

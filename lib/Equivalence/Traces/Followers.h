// The states that one side can be in after a trace of the other.
//
// A name that a follower chooses silently is one that the search knows, or else
// *hidden*: it stands for every other name, and so may still turn out to be any
// name that the trace brings in.

#pragma once

#include "Equivalence/Game/Game.h"

#include <set>

namespace rtmpi::equiv {

constexpr uint32_t firstHidden = 1U << 28;
constexpr bool isHidden(uint32_t name) { return name >= firstHidden; }

struct Followers {
  bool hasHiddenNames() const {
    return llvm::any_of(states, [](const ConcreteState &state) {
      return llvm::any_of(state.names, isHidden);
    });
  }

  /// Sorted, and closed under silent steps unless those are visible.
  std::vector<ConcreteState> states;
  /// The names that the states hold, and those that no hidden name stands for.
  NameList known;
};

inline ConcreteState withHiddenNamesInOrder(ConcreteState state) {
  uint32_t next = firstHidden;
  for (uint32_t &name : state.names)
    if (isHidden(name))
      name = next++;
  return state;
}

inline ConcreteState replaced(ConcreteState state, uint32_t name, uint32_t by) {
  std::replace(state.names.begin(), state.names.end(), name, by);
  return withHiddenNamesInOrder(std::move(state));
}

inline std::optional<bool> holdsIfIdentical(const Position &position) {
  bool isIdentical = position.kind == Position::Kind::Pair &&
                     position.states[0] == position.states[1];
  return isIdentical ? std::optional(true) : std::nullopt;
}

struct Tracker {
  using States = std::vector<ConcreteState>;

  /// Follows with the graph of that `side` of `rules`.
  Tracker(const Rules &rules, unsigned side, Budget &budget,
          const Limits &limits)
      : graph(*rules.graphs[side]), side(side),
        hidesSilent(rules.equivalence != Equivalence::Strong), budget(budget),
        renamings(rules, holdsIfIdentical, limits) {
    for (const sem::Orbit &orbit : graph.orbits)
      mostNames = std::max(mostNames, orbit.nameCount);
  }

  /// This and `follow` give nothing if a follower may have unknown steps.
  /// `leader` has the names that the other side holds.
  std::optional<Followers> close(States pending, ArrayRef<uint32_t> leader,
                                 ArrayRef<uint32_t> known = {}) {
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

  /// A machine can extrude a name that the trace has `shown` before. A follower
  /// that holds such a name but never uses it may first rename it.
  std::optional<Followers> follow(const Followers &followers,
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

  /// Whether `state` can do `action` at once, perhaps after such a renaming.
  bool allows(const ConcreteState &state, const StoredAction &action) {
    States before{state}, after;
    for (auto [name, isExtruded] : action.names)
      if (isExtruded)
        addRenamed(before, name.index());
    for (const ConcreteState &each : before)
      addSuccessors(each, action, {}, after);
    return !after.empty();
  }

  /// A name that `state` holds but never uses is as good as forgotten, so only
  /// its step that extrudes a new name in that place counts.
  bool extrudesIdleName(const ConcreteState &state,
                        const StoredAction &action) {
    return llvm::any_of(action.names, [&](sem::Object object) {
      return object.isExtruded && isIdle(state, object.name.index());
    });
  }

  bool isStable(const ConcreteState &state) const {
    const sem::Orbit &orbit = graph.orbits[state.orbit];
    return orbit.silentCount == 0 && !orbit.diverges && !orbit.lacksSilent;
  }

  bool canDiverge(const Followers &followers) const {
    return llvm::any_of(followers.states, [&](const ConcreteState &state) {
      return graph.orbits[state.orbit].diverges;
    });
  }

  /// Whether the followers hold more names than any one state could.
  bool holdTooManyNames(const Followers &followers, size_t leaderNames) const {
    return followers.known.size() > mostNames + leaderNames;
  }

  /// Adds the states in which a hidden name turns out to be `name`.
  void reveal(States &states, uint32_t name) {
    for (size_t i = 0, count = states.size(); i < count; ++i)
      for (uint32_t held : NameList(states[i].names))
        if (isHidden(held) && budget.spend())
          states.push_back(replaced(states[i], held, name));
  }

  /// Whether `state` holds `name` but is equivalent with a new name in its
  /// place. Any doubt counts as a yes, which never leads to a witness.
  bool isIdle(const ConcreteState &state, uint32_t name) {
    if (!llvm::is_contained(state.names, name))
      return false;
    Position position;
    position.states = {state, state};
    *llvm::find(position.states[1].names, name) = UINT32_MAX;
    position.sides.fill(side);
    Game::Outcome outcome = renamings.decide(position, bounds::renamingPlay);
    if (outcome == Game::Fails)
      return false;
    hasRenamed = true;
    hasRenamedOnTrust |= outcome != Game::Holds || !isComplete;
    return true;
  }

  void addRenamed(States &states, uint32_t name) {
    for (size_t i = 0, count = states.size(); i < count; ++i)
      if (isIdle(states[i], name))
        states.push_back(replaced(states[i], name, firstHidden));
  }

  bool addSuccessors(const ConcreteState &state, const StoredAction &action,
                     ArrayRef<uint32_t> known, States &successors) {
    size_t cost = 4 + known.size() * (4 + known.size());
    if (!action.isSilent() || graph.orbits[state.orbit].silentCount != 0)
      forEachStepWith(graph, state, action, known, firstHidden,
                      [&](const ConcreteStep &step) {
                        successors.push_back(
                            withHiddenNamesInOrder(step.target));
                        budget.spend(cost);
                      });
    return budget.spend(cost) && !graph.orbits[state.orbit].mayAlsoDo(action);
  }

  /// Whether the hidden names would stand for just the states that hold `name`,
  /// were it no longer known.
  bool canForget(const States &states, uint32_t name) {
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

  const OrbitGraph &graph;
  const unsigned side;
  const bool hidesSilent, isComplete = graph.isComplete();
  Budget &budget;
  /// Compares a follower with its own renaming.
  Game renamings;
  uint32_t mostNames = 0;
  /// These are set by a renaming, and by one that may have been wrong.
  bool hasRenamed = false, hasRenamedOnTrust = false;
};

/// What one side can refuse where the other cannot.
struct Refusal {
  enum Outcome : uint8_t {
    /// Some stable follower offers only what the leader offers.
    Matched,
    /// So it seems, but that follower may have steps that are not known.
    InDoubt,
    Unmatched,
  };

  Outcome outcome = Unmatched;
  /// If unmatched, each stable follower has one of these, and the leader none.
  std::vector<ConcreteStep> steps;
  /// Whether a step shows a new name that depends on a hidden one.
  bool showsHiddenName = false;
};

/// Gives a step of `follower` whose action `leader` lacks.
inline std::optional<ConcreteStep>
findSurplus(Tracker &own, const ConcreteState &leader, Tracker &other,
            const ConcreteState &follower, uint32_t firstNew) {
  const OrbitGraph &graph = other.graph;
  std::optional<ConcreteStep> surplus;
  ArrayRef<sem::Edge> edges = graph.edgesOf(follower.orbit);
  for (uint32_t edge : orderEdges(graph, follower.orbit))
    if (!surplus)
      forEachInstance(graph, edges[edge], follower.names, leader.names,
                      firstNew, [&](const ConcreteStep &step) {
                        if (!surplus && !own.allows(leader, step.action) &&
                            !other.extrudesIdleName(follower, step.action))
                          surplus = step;
                      });
  return surplus;
}

/// Such a step says nothing about a follower that does not hold the name.
inline bool extrudesHeldName(const ConcreteStep &step) {
  return llvm::any_of(step.action.names, [&](sem::Object object) {
    return object.isExtruded &&
           !llvm::is_contained(step.newNames, object.name.index());
  });
}

/// A stable state refuses just the actions that it does not offer. So a
/// follower can refuse all that the leader refuses if it offers nothing else.
/// `leader` must be stable, and all its steps known. No name from `firstNew` on
/// may be in use.
inline Refusal findRefusal(Tracker &own, const ConcreteState &leader,
                           Tracker &other, const Followers &followers,
                           uint32_t firstNew) {
  Refusal refusal;
  for (ConcreteState follower : followers.states) {
    if (!other.isStable(follower))
      continue;
    uint32_t next = firstNew;
    for (uint32_t &name : follower.names)
      name = name >= firstHidden ? next++ : name;
    bool hasHidden = next != firstNew;
    if (!hasHidden && llvm::any_of(refusal.steps, [&](ConcreteStep &step) {
          return !extrudesHeldName(step) && other.allows(follower, step.action);
        }))
      continue;
    std::optional<ConcreteStep> surplus =
        findSurplus(own, leader, other, follower, next);
    if (!surplus && !other.graph.orbits[follower.orbit].lacksVisible)
      return {Refusal::Matched, {}};
    if (!surplus) {
      refusal.outcome = Refusal::InDoubt;
      continue;
    }
    for (sem::Object object : surplus->action.names)
      refusal.showsHiddenName |=
          hasHidden && object.name.isFree() && object.name.index() >= firstNew;
    if (llvm::none_of(refusal.steps, [&](const ConcreteStep &step) {
          return step.action.kind == surplus->action.kind &&
                 step.action.names == surplus->action.names;
        }))
      refusal.steps.push_back(std::move(*surplus));
  }
  return refusal;
}

} // namespace rtmpi::equiv

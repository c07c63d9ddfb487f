// Definition 2.2 of Luttik and Yang (LMCS 17(1:14), 2021) as a fixed point.
//
// Start with all states of both systems related. A state's signature lists the
// challenges (action, class of the target) that it can answer; split the
// classes by signature until nothing changes. Equivalent states are never
// split, and the final relation is a bisimulation. A round costs one search for
// each challenge.

#include "Unit/Support/NaiveEquivalence.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <set>

namespace rtmpi::test::naive {
namespace {

using lts::LabelId;
using lts::Lts;
using lts::StateId;
using lts::Transition;

using States = std::set<StateId>;
using Challenge = std::pair<LabelId, size_t>;

class Refinement {
public:
  explicit Refinement(Equivalence equivalence) : equivalence(equivalence) {}

  /// Returns the new number of the initial state.
  StateId add(const Lts &system) {
    size_t offset = classOf.size();
    classOf.resize(offset + system.stateCount);
    incoming.resize(classOf.size());
    for (auto [from, label, to] : system.transitions) {
      Transition moved{StateId(offset + from.index()),
                       joint.labels.intern(system.labels[label]),
                       StateId(offset + to.index())};
      joint.transitions.push_back(moved);
      incoming[moved.to].push_back(moved);
    }
    return StateId(offset + system.initial.index());
  }

  bool relates(StateId left, StateId right) {
    while (classOf[left] == classOf[right])
      if (!split())
        return true;
    return false;
  }

private:
  bool split() {
    IndexVector<StateId, std::vector<Challenge>> signatures(classOf.size());
    for (const auto &[challenge, states] : answers())
      for (StateId state : states)
        signatures[state].push_back(challenge);
    std::map<std::pair<size_t, std::vector<Challenge>>, size_t> classes;
    for (StateId state : classOf.ids())
      classOf[state] =
          classes
              .try_emplace({classOf[state], signatures[state]}, classes.size())
              .first->second;
    return std::exchange(classCount, classes.size()) != classes.size();
  }

  /// For each challenge, the states that can answer it.
  std::map<Challenge, States> answers() const {
    if (equivalence == Equivalence::Weak)
      return weakAnswers();
    std::map<Challenge, States> answers;
    for (const Transition &step : joint.transitions)
      if (!isInert(step))
        answers[{step.label, classOf[step.to]}].insert(step.from);
    for (auto &[challenge, states] : answers)
      addSilentPredecessors(states);
    if (equivalence == Equivalence::DivergencePreserving)
      answers[{LabelId(), 0}] = divergent();
    return answers;
  }

  std::map<Challenge, States> weakAnswers() const {
    std::map<Challenge, States> silent;
    for (StateId state : classOf.ids())
      silent[{Lts::tau, classOf[state]}].insert(state);
    std::map<Challenge, States> answers;
    for (auto &[challenge, states] : silent) {
      addSilentPredecessors(states);
      for (StateId state : states)
        for (const Transition &step : incoming[state])
          answers[{step.label, challenge.second}].insert(step.from);
      answers[challenge].insert(states.begin(), states.end());
    }
    for (auto &[challenge, states] : answers)
      addSilentPredecessors(states);
    return answers;
  }

  /// Whether an answer may take this step without showing it.
  bool isInert(const Transition &step) const {
    return step.label == Lts::tau && equivalence != Equivalence::Strong &&
           (equivalence == Equivalence::Weak ||
            classOf[step.from] == classOf[step.to]);
  }

  void addSilentPredecessors(States &states) const {
    std::vector<StateId> found(states.begin(), states.end());
    for (size_t next = 0; next < found.size(); ++next)
      for (const Transition &step : incoming[found[next]])
        if (isInert(step) && states.insert(step.from).second)
          found.push_back(step.from);
  }

  /// The states with an endless inert run: what is left after removing, again
  /// and again, those with no inert step.
  States divergent() const {
    IndexVector<StateId, unsigned> exits(classOf.size());
    for (const Transition &step : joint.transitions)
      exits[step.from] += isInert(step) ? 1 : 0;
    States left;
    std::vector<StateId> removed;
    for (StateId state : classOf.ids())
      if (exits[state] == 0)
        removed.push_back(state);
    for (size_t next = 0; next < removed.size(); ++next)
      for (const Transition &step : incoming[removed[next]])
        if (isInert(step) && --exits[step.from] == 0)
          removed.push_back(step.from);
    for (StateId state : classOf.ids())
      if (exits[state] > 0)
        left.insert(left.end(), state);
    return left;
  }

  Equivalence equivalence;
  Lts joint;
  IndexVector<StateId, std::vector<Transition>> incoming;
  IndexVector<StateId, size_t> classOf;
  size_t classCount = 1;
};

} // namespace

bool equivalent(Equivalence equivalence, const Lts &left, const Lts &right) {
  Refinement refinement(equivalence);
  StateId leftInitial = refinement.add(left);
  return refinement.relates(leftInitial, refinement.add(right));
}

std::optional<Lts> project(const Lts &system, unsigned depth) {
  IndexVector<StateId, std::vector<Transition>> outgoing(system.stateCount);
  for (const Transition &step : system.transitions)
    outgoing[step.from].push_back(step);

  // A state of the result is a state with the number of actions that led to it.
  std::vector<std::pair<StateId, unsigned>> found = {{system.initial, 0}};
  std::map<std::pair<StateId, unsigned>, StateId> ids = {
      {found[0], StateId(0)}};
  Lts result;
  for (size_t next = 0; next < found.size(); ++next)
    for (const Transition &step : outgoing[found[next].first]) {
      unsigned length = found[next].second + (step.label == Lts::tau ? 0 : 1);
      if (length > depth)
        continue;
      if (step.label == Lts::truncated)
        return std::nullopt;
      auto [entry, isNew] = ids.try_emplace({step.to, length}, found.size());
      if (isNew)
        found.push_back(entry->first);
      result.transitions.push_back(
          {StateId(next), result.labels.intern(system.labels[step.label]),
           entry->second});
    }
  result.stateCount = found.size();
  return result;
}

} // namespace rtmpi::test::naive

// Looks for a shortest trace that only one side has, by breadth-first search.
//
// 1. A pair holds a state of one side, the *leader*, and all the states that
//    the other side can be in after the same trace, its *followers*. The search
//    starts with one pair for each side as the leader.
// 2. For each step of the leader, the followers take the same step. A name that
//    a follower chooses silently is one that the search knows, or else
//    *hidden*: it may still turn out to be any name that the leader brings in.
// 3. A pair is dropped if a follower may have steps that are not known.
// 4. If no follower is left, the path to the pair is the witness.
//
// A machine can extrude a name that the trace has shown before. A follower that
// holds the name but never uses it may then rename it. `run` renames nothing
// and keeps garbage, so the search leaves a path that may depend on either.
//
// There can be exponentially many sets of followers, so the work is bounded. A
// formula is the fallback.

#include "Equivalence/Witness/Search.h"
#include "Support/Bounds.h"
#include "Support/Budget.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;

static constexpr uint32_t firstHidden = 1U << 28;

namespace {

class TraceSearch {
public:
  TraceSearch(const Rules &rules, const Presenter &presenter,
              const Limits &limits)
      : rules(rules), presenter(presenter),
        hidesSilent(rules.equivalence != Equivalence::Strong),
        renamings(
            rules,
            [](const Position &position) {
              return position.kind == Position::Kind::Pair &&
                             position.states[0] == position.states[1]
                         ? std::optional(true)
                         : std::nullopt;
            },
            limits) {}

  std::optional<Witness> run();

private:
  using States = std::vector<ConcreteState>;
  struct Pair {
    unsigned side;
    ConcreteState leader;
    std::shared_ptr<const States> followers;
    /// How it was reached.
    const Pair *parent = nullptr;
    ConcreteStep step = {};
    uint32_t firstNew = 0;
    /// The leader's names that it chose silently, and that no action has shown.
    NameList unshown = {};
  };

  std::optional<Witness> expand(const Pair &pair);
  States reveal(const States &followers, ArrayRef<uint32_t> newNames);
  bool mayRename(unsigned side, const ConcreteState &state,
                 const ConcreteState &renamed);
  void addRenamed(unsigned side, States &states, uint32_t name);
  std::optional<States> follow(const Pair &pair, const ConcreteStep &step);
  std::optional<States> close(unsigned side, States states,
                              ArrayRef<uint32_t> known);
  bool addSuccessors(unsigned side, const ConcreteState &state,
                     const StoredAction &action, ArrayRef<uint32_t> known,
                     States &successors);
  bool divergesAlone(const Pair &pair) const;
  bool isFirstVisit(const Pair &pair);
  Witness witnessAt(const Pair &pair, const ConcreteStep *last) const;

  const Rules &rules;
  const Presenter &presenter;
  bool hidesSilent;
  /// Compares a follower with its own renaming.
  Game renamings;
  std::deque<Pair> pairs;
  std::deque<const Pair *> queue;
  sem::StateStore seen;
  sem::Encoder encoder;
  Budget budget{bounds::traceWork};
};

} // namespace

static ConcreteState withHiddenNamesInOrder(ConcreteState state) {
  uint32_t next = firstHidden;
  for (uint32_t &name : state.names)
    if (name >= firstHidden)
      name = next++;
  return state;
}

/// A follower may rename what it never uses. Any doubt counts in its favour.
bool TraceSearch::mayRename(unsigned side, const ConcreteState &state,
                            const ConcreteState &renamed) {
  Position position;
  position.states = {state, renamed};
  position.sides.fill(side);
  Expected<std::optional<bool>> holds =
      renamings.holds(position, bounds::renamingPlay);
  return llvm::errorToBool(holds.takeError()) || holds->value_or(true);
}

void TraceSearch::addRenamed(unsigned side, States &states, uint32_t name) {
  for (size_t i = 0, count = states.size(); i < count; ++i) {
    ConcreteState renamed = states[i];
    std::replace(renamed.names.begin(), renamed.names.end(), name, UINT32_MAX);
    if (renamed != states[i] && mayRename(side, states[i], renamed))
      states.push_back(withHiddenNamesInOrder(std::move(renamed)));
  }
}

static Renumbering knownNames(ArrayRef<ConcreteState> states) {
  Renumbering known;
  for (const ConcreteState &state : states)
    for (uint32_t name : state.names)
      if (name < firstHidden)
        known(name);
  return known;
}

bool TraceSearch::addSuccessors(unsigned side, const ConcreteState &state,
                                const StoredAction &action,
                                ArrayRef<uint32_t> known, States &successors) {
  const OrbitGraph &graph = *rules.graphs[side];
  size_t cost = 4 + known.size() * (4 + known.size());
  forEachStepWith(graph, state, action, known, firstHidden,
                  [&](const ConcreteStep &step) {
                    successors.push_back(withHiddenNamesInOrder(step.target));
                    budget.spend(cost);
                  });
  return budget.spend(cost) && !graph.orbits[state.orbit].mayAlsoDo(action);
}

std::optional<TraceSearch::States>
TraceSearch::close(unsigned side, States pending, ArrayRef<uint32_t> known) {
  std::set<ConcreteState> reached;
  while (!pending.empty()) {
    auto [state, isNew] = reached.insert(std::move(pending.back()));
    pending.pop_back();
    if (isNew && hidesSilent &&
        !addSuccessors(side, *state, StoredAction(), known, pending))
      return std::nullopt;
  }
  return States(reached.begin(), reached.end());
}

/// Adds the followers in which hidden names turn out to be `newNames`.
TraceSearch::States TraceSearch::reveal(const States &followers,
                                        ArrayRef<uint32_t> newNames) {
  States result = followers;
  for (uint32_t name : newNames) {
    for (size_t i = 0, count = result.size(); i < count; ++i) {
      for (size_t held = 0; held < result[i].names.size(); ++held) {
        if (result[i].names[held] < firstHidden || !budget.spend())
          continue;
        ConcreteState revealed = result[i];
        revealed.names[held] = name;
        result.push_back(withHiddenNamesInOrder(std::move(revealed)));
      }
    }
  }
  return result;
}

std::optional<TraceSearch::States>
TraceSearch::follow(const Pair &pair, const ConcreteStep &step) {
  unsigned side = 1 - pair.side;
  Renumbering known = knownNames(*pair.followers);
  known(step.action);
  for (uint32_t name : step.target.names)
    known(name);

  States before = reveal(*pair.followers, step.newNames), after;
  size_t unrenamed = before.size();
  bool mayNotReplay = false;
  for (auto [name, isExtruded] : step.action.names) {
    if (!isExtruded || llvm::is_contained(step.newNames, name.index()) ||
        llvm::is_contained(pair.unshown, name.index()))
      continue;
    addRenamed(side, before, name.index());
    mayNotReplay = before.size() > unrenamed || presenter.dropsGarbage(side);
  }
  if (hidesSilent && step.action.isSilent())
    after = std::move(before);
  else
    for (const ConcreteState &state : before)
      if (!addSuccessors(side, state, step.action, known.order, after))
        return std::nullopt;
  if (mayNotReplay && !after.empty())
    return std::nullopt;
  return close(side, std::move(after), known.order);
}

bool TraceSearch::divergesAlone(const Pair &pair) const {
  auto diverges = [&](unsigned side, const ConcreteState &state) {
    return rules.graphs[side]->orbits[state.orbit].diverges;
  };
  return rules.equivalence == Equivalence::DivergencePreserving &&
         diverges(pair.side, pair.leader) &&
         llvm::none_of(*pair.followers, [&](const ConcreteState &state) {
           return diverges(1 - pair.side, state);
         });
}

bool TraceSearch::isFirstVisit(const Pair &pair) {
  size_t size = 3 + pair.leader.names.size() + pair.unshown.size();
  for (const ConcreteState &state : *pair.followers)
    size += 1 + state.names.size();
  budget.spend(size);
  Renumbering renumber;
  auto write = [&](const ConcreteState &state) {
    encoder.write(state.orbit);
    for (uint32_t name : state.names)
      encoder.write(name < firstHidden ? renumber(name) + 1 : 0);
  };
  encoder.start(size);
  encoder.write(pair.side);
  write(pair.leader);
  encoder.write(pair.unshown.size());
  for (uint32_t name : pair.unshown)
    encoder.write(renumber(name));
  llvm::for_each(*pair.followers, write);
  return seen.intern(encoder.bytes()).second;
}

Witness TraceSearch::witnessAt(const Pair &pair,
                               const ConcreteStep *last) const {
  TraceWitness trace;
  for (const Pair *each = &pair; each->parent; each = each->parent)
    if (!hidesSilent || !each->step.action.isSilent())
      trace.path.push_back(presenter.present(pair.side, each->step));
  std::reverse(trace.path.begin(), trace.path.end());
  if (last)
    trace.last = presenter.present(pair.side, *last);
  return {pair.side, std::move(trace)};
}

static NameList unshownAfter(const ConcreteStep &step,
                             ArrayRef<uint32_t> before) {
  Renumbering shown;
  shown(step.action);
  NameList unshown;
  for (uint32_t name : step.target.names)
    if (!llvm::is_contained(shown.order, name) &&
        (llvm::is_contained(before, name) ||
         llvm::is_contained(step.newNames, name)))
      unshown.push_back(name);
  return unshown;
}

std::optional<Witness> TraceSearch::expand(const Pair &pair) {
  constexpr uint64_t workPerPair = 40;
  if (divergesAlone(pair))
    return witnessAt(pair, nullptr);
  Renumbering others = knownNames(*pair.followers);
  std::optional<Witness> witness;
  std::ptrdiff_t hiddenCount = 0;
  auto take = [&](const ConcreteStep &step) {
    bool isHidden = hidesSilent && step.action.isSilent();
    Pair next{pair.side,
              step.target,
              pair.followers,
              &pair,
              step,
              step.newNames.empty() ? pair.firstNew : step.newNames.back() + 1,
              unshownAfter(step, pair.unshown)};
    if (!isHidden || !step.newNames.empty()) {
      std::optional<States> followers = follow(pair, step);
      if (!followers)
        return;
      if (followers->empty() && !witness)
        witness = witnessAt(pair, &step);
      next.followers = std::make_shared<const States>(std::move(*followers));
    }
    budget.spend(workPerPair);
    pairs.push_back(std::move(next));
    // A hidden step does not lengthen the trace, so its pair goes first.
    queue.insert(isHidden ? queue.begin() + hiddenCount++ : queue.end(),
                 &pairs.back());
  };
  const OrbitGraph &graph = *rules.graphs[pair.side];
  ArrayRef<sem::Edge> edges = graph.edgesOf(pair.leader.orbit);
  for (uint32_t edge : orderEdges(graph, pair.leader.orbit))
    if (!witness && !budget.isSpent())
      forEachInstance(graph, edges[edge], pair.leader.names, others.order,
                      pair.firstNew, take);
  return witness;
}

std::optional<Witness> TraceSearch::run() {
  Position start = rules.start();
  for (unsigned side : {0, 1}) {
    if (std::optional<States> followers =
            close(1 - side, {start.states[1 - side]}, {})) {
      pairs.push_back({side, start.states[side],
                       std::make_shared<const States>(std::move(*followers))});
      queue.push_back(&pairs.back());
    }
  }
  while (!queue.empty() && !budget.isSpent()) {
    const Pair &pair = *queue.front();
    queue.pop_front();
    if (isFirstVisit(pair))
      if (std::optional<Witness> witness = expand(pair))
        return witness;
  }
  return std::nullopt;
}

std::optional<Witness> equiv::findTrace(const Rules &rules,
                                        const Presenter &presenter,
                                        const Limits &limits) {
  return TraceSearch(rules, presenter, limits).run();
}

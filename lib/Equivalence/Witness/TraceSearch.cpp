// Looks for a shortest trace that only one side has, by breadth-first search.
//
// 1. A pair holds a state of one side, the *leader*, and all the states that
//    the other side can be in after the same trace, its *followers*. The search
//    starts with one pair for each side as the leader.
// 2. For each move of the leader, the followers make the same move. A name that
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

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;

static constexpr int64_t mostWork = 20'000'000, mostPlay = 1'000'000;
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
                             position.places[0] == position.places[1]
                         ? std::optional(true)
                         : std::nullopt;
            },
            limits) {}

  std::optional<Witness> run();

private:
  using Places = std::vector<Place>;
  struct Pair {
    unsigned side;
    Place leader;
    std::shared_ptr<const Places> followers;
    /// How it was reached.
    const Pair *parent = nullptr;
    Move move = {};
    uint32_t firstNew = 0;
    /// The leader's names that it chose silently, and that no action has shown.
    NameList unshown = {};
  };

  std::optional<Witness> expand(const Pair &pair);
  Places reveal(const Places &followers, ArrayRef<uint32_t> newNames);
  bool mayRename(unsigned side, const Place &place, const Place &renamed);
  void addRenamed(unsigned side, Places &places, uint32_t name);
  std::optional<Places> follow(const Pair &pair, const Move &move);
  std::optional<Places> close(unsigned side, Places places,
                              ArrayRef<uint32_t> known);
  bool addSuccessors(unsigned side, const Place &place, const Label &label,
                     ArrayRef<uint32_t> known, Places &successors);
  bool divergesAlone(const Pair &pair) const;
  bool isFirstVisit(const Pair &pair);
  Witness witnessAt(const Pair &pair, const Move *last) const;

  const Rules &rules;
  const Presenter &presenter;
  bool hidesSilent;
  /// Compares a follower with its own renaming.
  Game renamings;
  std::deque<Pair> pairs;
  std::deque<const Pair *> queue;
  sem::StateStore seen;
  sem::Encoder encoder;
  int64_t workLeft = mostWork;
};

} // namespace

static Place withHiddenNamesInOrder(Place place) {
  uint32_t next = firstHidden;
  for (uint32_t &name : place.names)
    if (name >= firstHidden)
      name = next++;
  return place;
}

/// A follower may rename what it never uses. Any doubt counts in its favour.
bool TraceSearch::mayRename(unsigned side, const Place &place,
                            const Place &renamed) {
  Position position;
  position.places = {place, renamed};
  position.sides.fill(side);
  Expected<std::optional<bool>> holds = renamings.holds(position, mostPlay);
  return llvm::errorToBool(holds.takeError()) || holds->value_or(true);
}

void TraceSearch::addRenamed(unsigned side, Places &places, uint32_t name) {
  for (size_t i = 0, count = places.size(); i < count; ++i) {
    Place renamed = places[i];
    std::replace(renamed.names.begin(), renamed.names.end(), name, UINT32_MAX);
    if (renamed != places[i] && mayRename(side, places[i], renamed))
      places.push_back(withHiddenNamesInOrder(std::move(renamed)));
  }
}

static Renumbering knownNames(ArrayRef<Place> places) {
  Renumbering known;
  for (const Place &place : places)
    for (uint32_t name : place.names)
      if (name < firstHidden)
        known(name);
  return known;
}

bool TraceSearch::addSuccessors(unsigned side, const Place &place,
                                const Label &label, ArrayRef<uint32_t> known,
                                Places &successors) {
  const Mover &mover = rules.movers[side];
  auto cost = static_cast<int64_t>(4 + known.size() * (4 + known.size()));
  mover.forEachAnswer(place, label, known, firstHidden, [&](const Move &move) {
    successors.push_back(withHiddenNamesInOrder(move.target));
    workLeft -= cost;
  });
  return (workLeft -= cost) > 0 &&
         !mover.graph.nodes[place.node].mayAlsoDo(label);
}

std::optional<TraceSearch::Places>
TraceSearch::close(unsigned side, Places pending, ArrayRef<uint32_t> known) {
  std::set<Place> reached;
  while (!pending.empty()) {
    auto [place, isNew] = reached.insert(std::move(pending.back()));
    pending.pop_back();
    if (isNew && hidesSilent &&
        !addSuccessors(side, *place, Label(), known, pending))
      return std::nullopt;
  }
  return Places(reached.begin(), reached.end());
}

/// Adds the followers in which hidden names turn out to be `newNames`.
TraceSearch::Places TraceSearch::reveal(const Places &followers,
                                        ArrayRef<uint32_t> newNames) {
  Places result = followers;
  for (uint32_t name : newNames) {
    for (size_t i = 0, count = result.size(); i < count; ++i) {
      for (size_t held = 0; held < result[i].names.size(); ++held) {
        if (result[i].names[held] < firstHidden || --workLeft <= 0)
          continue;
        Place revealed = result[i];
        revealed.names[held] = name;
        result.push_back(withHiddenNamesInOrder(std::move(revealed)));
      }
    }
  }
  return result;
}

std::optional<TraceSearch::Places> TraceSearch::follow(const Pair &pair,
                                                       const Move &move) {
  unsigned side = 1 - pair.side;
  Renumbering known = knownNames(*pair.followers);
  known(move.label);
  for (uint32_t name : move.target.names)
    known(name);

  Places before = reveal(*pair.followers, move.newNames), after;
  size_t unrenamed = before.size();
  bool mayNotReplay = false;
  for (auto [name, isExtruded] : move.label.names) {
    if (!isExtruded || llvm::is_contained(move.newNames, name.index()) ||
        llvm::is_contained(pair.unshown, name.index()))
      continue;
    addRenamed(side, before, name.index());
    mayNotReplay = before.size() > unrenamed || presenter.dropsGarbage(side);
  }
  if (hidesSilent && move.label.isSilent())
    after = std::move(before);
  else
    for (const Place &place : before)
      if (!addSuccessors(side, place, move.label, known.order, after))
        return std::nullopt;
  if (mayNotReplay && !after.empty())
    return std::nullopt;
  return close(side, std::move(after), known.order);
}

bool TraceSearch::divergesAlone(const Pair &pair) const {
  auto diverges = [&](unsigned side, const Place &place) {
    return rules.movers[side].graph.nodes[place.node].diverges;
  };
  return rules.equivalence == Equivalence::DivergencePreserving &&
         diverges(pair.side, pair.leader) &&
         llvm::none_of(*pair.followers, [&](const Place &place) {
           return diverges(1 - pair.side, place);
         });
}

bool TraceSearch::isFirstVisit(const Pair &pair) {
  size_t size = 3 + pair.leader.names.size() + pair.unshown.size();
  for (const Place &place : *pair.followers)
    size += 1 + place.names.size();
  workLeft -= static_cast<int64_t>(size);
  Renumbering renumber;
  auto write = [&](const Place &place) {
    encoder.write(place.node);
    for (uint32_t name : place.names)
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

Witness TraceSearch::witnessAt(const Pair &pair, const Move *last) const {
  TraceWitness trace;
  for (const Pair *each = &pair; each->parent; each = each->parent)
    if (!hidesSilent || !each->move.label.isSilent())
      trace.path.push_back(presenter.present(pair.side, each->move));
  std::reverse(trace.path.begin(), trace.path.end());
  if (last)
    trace.last = presenter.present(pair.side, *last);
  return {pair.side, std::move(trace)};
}

static NameList unshownAfter(const Move &move, ArrayRef<uint32_t> before) {
  Renumbering shown;
  shown(move.label);
  NameList unshown;
  for (uint32_t name : move.target.names)
    if (!llvm::is_contained(shown.order, name) &&
        (llvm::is_contained(before, name) ||
         llvm::is_contained(move.newNames, name)))
      unshown.push_back(name);
  return unshown;
}

std::optional<Witness> TraceSearch::expand(const Pair &pair) {
  constexpr int64_t workPerPair = 40;
  if (divergesAlone(pair))
    return witnessAt(pair, nullptr);
  Renumbering others = knownNames(*pair.followers);
  std::optional<Witness> witness;
  std::ptrdiff_t hiddenCount = 0;
  auto take = [&](const Move &move) {
    bool isHidden = hidesSilent && move.label.isSilent();
    Pair next{pair.side,
              move.target,
              pair.followers,
              &pair,
              move,
              move.newNames.empty() ? pair.firstNew : move.newNames.back() + 1,
              unshownAfter(move, pair.unshown)};
    if (!isHidden || !move.newNames.empty()) {
      std::optional<Places> followers = follow(pair, move);
      if (!followers)
        return;
      if (followers->empty() && !witness)
        witness = witnessAt(pair, &move);
      next.followers = std::make_shared<const Places>(std::move(*followers));
    }
    workLeft -= workPerPair;
    pairs.push_back(std::move(next));
    // A hidden step does not lengthen the trace, so its pair goes first.
    queue.insert(isHidden ? queue.begin() + hiddenCount++ : queue.end(),
                 &pairs.back());
  };
  const Mover &mover = rules.movers[pair.side];
  ArrayRef<Edge> edges = mover.graph.edgesOf(pair.leader.node);
  for (uint32_t edge : mover.orderEdges(pair.leader.node))
    if (!witness && workLeft > 0)
      mover.forEachInstance(pair.leader, edges[edge], others.order,
                            pair.firstNew, take);
  return witness;
}

std::optional<Witness> TraceSearch::run() {
  Position start = rules.start();
  for (unsigned side : {0, 1}) {
    if (std::optional<Places> followers =
            close(1 - side, {start.places[1 - side]}, {})) {
      pairs.push_back({side, start.places[side],
                       std::make_shared<const Places>(std::move(*followers))});
      queue.push_back(&pairs.back());
    }
  }
  while (!queue.empty() && workLeft > 0) {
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

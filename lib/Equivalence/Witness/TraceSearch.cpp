// Breadth-first search of the pairs of one side's state and all the states that
// the other can be in after the same trace, for both sides at once.
//
// A pair is dropped where that set is not known exactly: a state lacks steps,
// chooses a name silently, or might rename one that is extruded. There can be
// exponentially many sets, so the work is bounded; a formula is the fallback.

#include "Equivalence/Witness/Search.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;

static constexpr int64_t mostWork = 20'000'000;

namespace {

class TraceSearch {
public:
  TraceSearch(const Rules &rules, const Presenter &presenter)
      : rules(rules), presenter(presenter),
        hidesSilent(rules.equivalence != Equivalence::Strong) {}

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
  };

  std::optional<Witness> expand(const Pair &pair);
  std::optional<Places> follow(const Pair &pair, const Label &label);
  std::optional<Places> close(unsigned side, Places places);
  bool addSuccessors(unsigned side, const Place &place, const Label &label,
                     Places &successors);
  bool divergesAlone(const Pair &pair) const;
  bool isFirstVisit(const Pair &pair);
  Witness witnessAt(const Pair &pair, const Move *last) const;

  const Rules &rules;
  const Presenter &presenter;
  bool hidesSilent;
  std::deque<Pair> pairs;
  std::deque<const Pair *> queue;
  sem::StateStore seen;
  sem::Encoder encoder;
  int64_t workLeft = mostWork;
};

} // namespace

bool TraceSearch::addSuccessors(unsigned side, const Place &place,
                                const Label &label, Places &successors) {
  const Mover &mover = rules.movers[side];
  bool isExact = !mover.graph.nodes[place.node].mayAlsoDo(label) &&
                 llvm::none_of(label.names, [&](sem::Object object) {
                   return object.isExtruded &&
                          llvm::is_contained(place.names, object.name.index());
                 });
  mover.forEachAnswer(place, label, {}, [&](const Move &move) {
    isExact &= move.newNames.empty();
    successors.push_back(move.target);
    --workLeft;
  });
  return --workLeft > 0 && isExact;
}

std::optional<TraceSearch::Places> TraceSearch::close(unsigned side,
                                                      Places pending) {
  std::set<Place> reached;
  while (!pending.empty()) {
    auto [place, isNew] = reached.insert(std::move(pending.back()));
    pending.pop_back();
    if (isNew && hidesSilent && !addSuccessors(side, *place, Label(), pending))
      return std::nullopt;
  }
  return Places(reached.begin(), reached.end());
}

std::optional<TraceSearch::Places> TraceSearch::follow(const Pair &pair,
                                                       const Label &label) {
  Places successors;
  for (const Place &place : *pair.followers)
    if (!addSuccessors(1 - pair.side, place, label, successors))
      return std::nullopt;
  return close(1 - pair.side, std::move(successors));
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
  size_t size = 2 + pair.leader.names.size();
  for (const Place &place : *pair.followers)
    size += 1 + place.names.size();
  workLeft -= static_cast<int64_t>(size);
  Renumbering renumber;
  auto write = [&](const Place &place) {
    encoder.write(place.node);
    for (uint32_t name : place.names)
      encoder.write(renumber(name));
  };
  encoder.start(size);
  encoder.write(pair.side);
  write(pair.leader);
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

std::optional<Witness> TraceSearch::expand(const Pair &pair) {
  constexpr int64_t workPerPair = 40;
  if (divergesAlone(pair))
    return witnessAt(pair, nullptr);
  Renumbering others;
  for (const Place &place : *pair.followers)
    for (uint32_t name : place.names)
      others(name);

  std::optional<Witness> witness;
  auto take = [&](const Move &move) {
    bool isHidden = hidesSilent && move.label.isSilent();
    Pair next{pair.side,
              move.target,
              pair.followers,
              &pair,
              move,
              move.newNames.empty() ? pair.firstNew : move.newNames.back() + 1};
    if (!isHidden) {
      std::optional<Places> followers = follow(pair, move.label);
      if (!followers)
        return;
      if (followers->empty() && !witness)
        witness = witnessAt(pair, &move);
      next.followers = std::make_shared<const Places>(std::move(*followers));
    }
    workLeft -= workPerPair;
    pairs.push_back(std::move(next));
    isHidden ? queue.push_front(&pairs.back()) : queue.push_back(&pairs.back());
  };
  const Mover &mover = rules.movers[pair.side];
  for (const Edge &edge : mover.graph.edgesOf(pair.leader.node))
    if (!witness && workLeft > 0)
      mover.forEachInstance(pair.leader, edge, others.order, pair.firstNew,
                            take);
  return witness;
}

std::optional<Witness> TraceSearch::run() {
  Position start = rules.start();
  for (unsigned side : {0, 1}) {
    if (std::optional<Places> followers =
            close(1 - side, {start.places[1 - side]})) {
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
                                        const Presenter &presenter) {
  return TraceSearch(rules, presenter).run();
}

// 1. Each part of the formula gets places, and a path leads to the place of
//    what follows it. `[R] F` is `not <R> not F`, and `and` is a negated `or`.
// 2. A place that waits takes over the ways of the waiting places that it
//    tests, so that a search meets fewer pairs of a state and a place.
// 3. Each place learns which variables it depends on.

#include "Logic/Product.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::logic;
using claim::Kind;
using claim::NodeId;

namespace {

struct Builder {
  Test build(NodeId id) {
    const claim::Node &node = formula[id];
    PlaceId self(places.size());
    switch (node.kind) {
    case Kind::True:
    case Kind::False:
      return add({id, node.kind == Kind::True, Place::Always});
    case Kind::Equal:
    case Kind::Unequal:
      return add({id, node.kind == Kind::Equal, Place::AreEqual});
    case Kind::Stuck:
      return add({id, true, Place::IsStuck});
    case Kind::Diverges:
      return add({.part = id, .waits = true, .acceptsWaiting = true});
    case Kind::Inevitably:
      return add({.part = id,
                  .affirms = false,
                  .condition = Place::IsStuck,
                  .waits = true,
                  .acceptsWaiting = true,
                  .moves = {{node.operands[0], self, true, true}}});
    case Kind::Forever: {
      Test round = add({.part = id, .waits = true, .restarts = true});
      PlaceId body =
          buildPath(node.operands[0], {.part = id, .waits = true}, self);
      places[self].tests.push_back({body});
      return round;
    }
    case Kind::Not:
      return !build(node.operands[0]);
    case Kind::And:
    case Kind::Or:
    case Kind::Implies: {
      Place place{id, node.kind != Kind::And};
      for (NodeId operand : node.operands) {
        bool isPremise = node.kind == Kind::Implies && place.tests.empty();
        Test test = build(operand);
        place.tests.push_back(!place.affirms || isPremise ? !test : test);
      }
      return add(std::move(place));
    }
    default:
      return buildModality(id);
    }
  }

  Test buildModality(NodeId id) {
    const auto &[kind, operands, items, loc] = formula[id];
    bool affirms = kind == Kind::Diamond || kind == Kind::Possibly;
    const Place waiting{.part = id, .affirms = affirms, .waits = true};

    // Where the path alone decides, a run is explained by the modality itself.
    PlaceId next;
    if (kind == Kind::Never || kind == Kind::Possibly ||
        formula[operands.back()].kind == (affirms ? Kind::True : Kind::False)) {
      next = places.add({id, affirms, Place::Always});
    } else {
      Test after = build(operands.back());
      next = places.add(waiting);
      places[next].tests.push_back(affirms ? after : !after);
    }
    if (kind != Kind::Always)
      next = buildPath(operands.front(), waiting, next);
    if (kind != Kind::Box && kind != Kind::Diamond)
      next = buildLoop({}, waiting, next);
    return {next, !affirms};
  }

  /// An invalid `path` stands for `any`.
  PlaceId buildPath(NodeId path, const Place &waiting, PlaceId next) {
    Place place = waiting;
    if (!path.isValid() || formula.isSingleAction(path)) {
      place.moves.push_back({path, next});
      return places.add(std::move(place));
    }
    const claim::Node &node = formula[path];
    if (node.kind == Kind::Star)
      return buildLoop(node.operands[0], waiting, next);
    if (node.kind == Kind::Sequence) {
      for (NodeId operand : llvm::reverse(node.operands))
        next = buildPath(operand, waiting, next);
      return next;
    }
    for (NodeId operand : node.operands)
      place.tests.push_back({buildPath(operand, waiting, next)});
    return places.add(std::move(place));
  }

  PlaceId buildLoop(NodeId body, const Place &waiting, PlaceId next) {
    PlaceId loop = places.add(waiting);
    PlaceId first = buildPath(body, waiting, loop);
    places[loop].tests = {{next}, {first}};
    return loop;
  }

  Test add(Place place) {
    bool isNegated = !place.affirms;
    return {places.add(std::move(place)), isNegated};
  }

  const claim::Formula &formula;
  IndexVector<PlaceId, Place> &places;
};

} // namespace

static Place absorbTests(const IndexVector<PlaceId, Place> &places,
                         PlaceId id) {
  Place result = places[id];
  result.tests.clear();
  result.moves.clear();
  SmallVector<std::pair<PlaceId, bool>> open{{id, false}};
  std::set<std::pair<PlaceId, bool>> seen{{id, false}};
  while (!open.empty()) {
    auto [next, hasRestarted] = open.pop_back_val();
    const Place &place = places[next];
    for (Move move : place.moves) {
      move.isAccepted |= hasRestarted;
      result.moves.push_back(move);
    }
    for (Test test : place.tests) {
      const Place &tested = places[test.place];
      if (test.isNegated || !tested.waits || tested.acceptsWaiting)
        result.tests.push_back(test);
      else if (std::pair entry(test.place, hasRestarted || place.restarts);
               seen.insert(entry).second)
        open.push_back(entry);
    }
  }
  return result;
}

static std::set<claim::VariableId> findLive(const claim::Formula &formula,
                                            const Places &places,
                                            const Place &place) {
  std::set<claim::VariableId> live;
  auto addUses = [&](NodeId id, ArrayRef<claim::VariableId> later) {
    std::set<claim::VariableId> used(later.begin(), later.end()), captured;
    if (id.isValid())
      formula.forEachItem(id, [&](const claim::Item &item) {
        if (item.variable.isValid())
          (item.kind == claim::Item::Capture ? captured : used)
              .insert(item.variable);
      });
    std::set_difference(used.begin(), used.end(), captured.begin(),
                        captured.end(), std::inserter(live, live.end()));
  };
  if (place.condition == Place::AreEqual)
    addUses(place.part, {});
  for (Test test : place.tests)
    addUses({}, places[test.place].live);
  for (const Move &move : place.moves)
    addUses(move.action, places[move.target].live);
  return live;
}

static void addCompared(const claim::Formula &formula, NodeId id,
                        Place &place) {
  if (formula[id].kind == Kind::Receives)
    for (const claim::Item &item : formula[id].items)
      if (item.kind == claim::Item::Variable)
        place.compared.push_back(item.variable);
  for (NodeId operand : formula[id].operands)
    addCompared(formula, operand, place);
}

Places::Places(const claim::Formula &formula, Budget &budget) {
  IndexVector<PlaceId, Place> built;
  root = Builder{formula, built}.build(formula.root);
  for (PlaceId id : built.ids()) {
    all.add(built[id].waits ? absorbTests(built, id) : built[id]);
    if (!budget.spend(all[id].moves.size() + all[id].tests.size()))
      return;
    for (const Move &move : all[id].moves)
      if (move.action.isValid())
        addCompared(formula, move.action, all[id]);
  }
  for (bool hasGrown = true; std::exchange(hasGrown, false);) {
    for (Place &place : all) {
      std::set<claim::VariableId> live = findLive(formula, *this, place);
      if (!budget.spend(live.size() * (1 + place.moves.size())))
        return;
      hasGrown |= live.size() > place.live.size();
      place.live.assign(live.begin(), live.end());
    }
  }
}

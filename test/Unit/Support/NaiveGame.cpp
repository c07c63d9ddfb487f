// Definition 2.2 of Luttik and Yang (LMCS 17(1:14), 2021) as a greatest fixed
// point over pairs of concrete states, up to renaming both alike: drop the
// pairs that fail to answer a challenge until none does.
//
// A state can never use a name if it is related to itself with that name made
// new. Divergence is put monotonically: some state on each endless silent run
// is related to a silent successor of the defender.

#include "Unit/Support/NaiveGame.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {

using Kind = equiv::Equivalence;

bool Game::isAssumed(const Point &left, const Point &right) {
  Pair pair{left, right};
  Names order = join(left.names, right.names);
  for (Name &name : llvm::concat<Name>(pair.first.names, pair.second.names))
    name = firstOther + positionIn(order, name);
  auto [entry, isNew] = assumed.try_emplace(pair, true);
  if (isNew)
    pairs.push_back(pair);
  return entry->second;
}

Points Game::approach(const Point &point, const Action &action,
                      const Names &known, const Filter &isAllowed,
                      Relation isSame) {
  Points reached;
  for (std::vector<Point> pending{point}; !pending.empty();) {
    Point next = normalise(pending.back(), known);
    pending.pop_back();
    if ((isAllowed && !isAllowed(next)) || !reached.insert(next).second)
      continue;
    if (equivalence != Kind::Strong)
      llvm::append_range(pending, orbits.after(next, Action(), known));
    for (auto [name, isExtruded] : action.objects) {
      Point variant = next;
      std::ranges::replace(variant.names, name,
                           newName(join(known, next.names)));
      if (isExtruded && variant != next && (this->*isSame)(next, variant))
        pending.push_back(variant);
    }
  }
  return reached;
}

bool Game::isAnswered(const Point &source, const Move &move,
                      const Point &defender) {
  Names known =
      join(join(source.names, move.action.names()), move.target.names);
  auto matchesTarget = [&](const Point &end) {
    return isAssumed(move.target, end);
  };
  bool isBranching = equivalence != Kind::Strong && equivalence != Kind::Weak;
  for (const Point &before :
       approach(defender, move.action, known, {}, &Game::isAssumed)) {
    Points ends = orbits.after(before, move.action, known);
    if (move.action.kind == ActionKind::Tau && equivalence != Kind::Strong)
      ends.insert(before);
    if (equivalence == Kind::Weak)
      for (const Point &end : Points(ends))
        ends.merge(orbits.closure(end, known));
    if (llvm::any_of(ends, matchesTarget) &&
        (!isBranching || isAssumed(source, before)))
      return true;
  }
  return false;
}

bool Game::isDivergenceAnswered(const Point &source, const Point &defender) {
  return !orbits.diverges(source, defender.names, [&](const Point &point) {
    return llvm::none_of(
        orbits.after(defender, Action(), point.names),
        [&](const Point &next) { return isAssumed(point, next); });
  });
}

bool Game::simulates(const Point &source, const Point &defender) {
  for (const Move &move : orbits.moves(source, defender.names))
    if (!isAnswered(source, move, defender))
      return false;
  return equivalence != Kind::DivergencePreserving ||
         isDivergenceAnswered(source, defender);
}

bool Game::relates(const Point &left, const Point &right) {
  size_t settled = pairs.size();
  isAssumed(left, right);
  for (bool hasChanged = true; std::exchange(hasChanged, false);)
    for (size_t i = settled; i < pairs.size(); ++i) {
      auto [first, second] = pairs[i];
      bool &holds = assumed.at(pairs[i]);
      if (holds && !(simulates(first, second) && simulates(second, first))) {
        holds = false;
        hasChanged = true;
      }
    }
  return isAssumed(left, right);
}

} // namespace rtmpi::test::naive

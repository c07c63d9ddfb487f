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

/// `point` with any of the names that `action` extrudes made new.
static std::vector<Point> renamings(const Point &point, const Action &action,
                                    const Names &known) {
  std::vector<Point> variants{point};
  for (auto [name, isExtruded] : action.objects) {
    if (!isExtruded || !llvm::is_contained(point.names, name))
      continue;
    for (Point variant : std::vector(variants)) {
      *llvm::find(variant.names, name) = newName(join(known, variant.names));
      variants.push_back(variant);
    }
  }
  return variants;
}

Points Game::answers(const Point &point, const Action &action,
                     const Names &known, Relation isSame) {
  Points targets;
  for (const Point &variant : renamings(point, action, known))
    if (variant == point || (this->*isSame)(point, variant))
      targets.merge(orbits.after(variant, action, known));
  return targets;
}

Points Game::answers(const Point &point, const Action &action,
                     const Names &known) {
  return answers(point, action, known, &Game::relates);
}

bool Game::isAnswered(const Point &source, const Move &move,
                      const Point &defender) {
  Names known =
      join(join(source.names, move.action.names()), move.target.names);
  auto matchesTarget = [&](const Point &end) {
    return isAssumed(move.target, end);
  };
  auto answersFrom = [&](const Point &point) {
    return answers(point, move.action, known, &Game::isAssumed);
  };
  if (equivalence == Kind::Strong)
    return llvm::any_of(answersFrom(defender), matchesTarget);

  // The defender may rename before its silent steps, which can pick the name
  // up.
  Points befores;
  for (const Point &variant : renamings(defender, move.action, known))
    if (variant == defender || isAssumed(defender, variant))
      befores.merge(orbits.closure(variant, known));
  for (const Point &before : befores) {
    Points ends = answersFrom(before);
    if (move.action.kind == ActionKind::Tau)
      ends.insert(before);
    if (equivalence == Kind::Weak)
      for (const Point &end : Points(ends))
        ends.merge(orbits.closure(end, known));
    if (llvm::any_of(ends, matchesTarget) &&
        (equivalence == Kind::Weak || isAssumed(source, before)))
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

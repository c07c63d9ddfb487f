// The definitions are those of Laveaux, Groote and Willemse (arXiv 1902.09880).
// A state is asked to extrude only names that are new to both sides, or that it
// tells from new ones. The other side may first rename a name that it does not.

#include "Unit/Support/NaiveRefinement.h"

#include "Unit/Support/NaiveWitness.h"

#include "llvm/ADT/STLExtras.h"

#include <numeric>

namespace rtmpi::test::naive {
namespace {

using equiv::Preorder;

Name nameAt(size_t position) { return firstOther + Name(position); }

Names firstNames(size_t count) {
  Names names(count);
  std::iota(names.begin(), names.end(), firstOther);
  return names;
}

/// Shows one more name, which any silently chosen name may turn out to be.
Points widen(const Points &points, size_t shown) {
  Points widened;
  Names known = firstNames(shown + 1);
  for (Point point : points) {
    for (Name &name : point.names)
      name += name >= nameAt(shown) ? 1 : 0;
    widened.insert(point);
    for (Name name : point.names)
      if (name > nameAt(shown)) {
        Point instance = point;
        std::ranges::replace(instance.names, name, nameAt(shown));
        widened.insert(normalise(instance, known));
      }
  }
  return widened;
}

void widenTo(Subsets &subsets, size_t shown) {
  for (; subsets.shown < shown; ++subsets.shown)
    for (Points &side : subsets.sides)
      side = widen(side, subsets.shown);
}

/// Treats `lost` as a name that was never shown, and closes the gap.
Points forget(const Points &points, size_t shown, Name lost) {
  Points rest;
  for (Point point : points) {
    for (Name &name : point.names)
      name = name == lost ? 2 * firstOther : name - (name > lost ? 1 : 0);
    rest.insert(normalise(point, firstNames(shown - 1)));
  }
  return rest;
}

/// Forgets each name that neither set tells from a new one.
Subsets compact(Subsets subsets) {
  for (size_t position = subsets.shown; position-- > 0;) {
    Subsets less{subsets.shown - 1, {}};
    bool isSame = true;
    for (unsigned side : {0, 1}) {
      const Points &points = subsets.sides[side];
      less.sides[side] = forget(points, subsets.shown, nameAt(position));
      isSame &= widen(less.sides[side], less.shown).size() == points.size();
    }
    if (isSame)
      subsets = std::move(less);
  }
  return subsets;
}

/// Numbers the names as they appear, after those that are in `order` already.
Action renumber(Action action, Names order) {
  auto apply = [&](Name &name) {
    if (!isConstant(name))
      name = firstOther + positionIn(order, name);
  };
  apply(action.channel);
  for (Action::Object &object : action.objects)
    apply(object.name);
  return action;
}

Point renamed(Point point, Name name, const Names &known) {
  std::ranges::replace(point.names, name, newName(join(known, point.names)));
  return point;
}

/// Numbers the names of a witness in the order in which they appear.
struct Spellings {
  Action resolve(const equiv::WitnessAction &written) {
    return resolveWith(written, constants, [&](const std::string &spelling) {
      return firstOther + others.intern(spelling);
    });
  }

  Constants &constants;
  Constants others = {};
};

} // namespace

RefinementChecker::RefinementChecker(Orbits &orbits,
                                     const Point &implementation,
                                     const Point &specification)
    : orbits(orbits), initial{0,
                              {settle({implementation}, 0),
                               settle({specification}, 0)}} {}

Points RefinementChecker::settle(const Points &points, size_t shown) {
  Points reached;
  for (const Point &point : points)
    if (!reached.contains(point))
      reached.merge(orbits.closure(point, firstNames(shown)));
  return reached;
}

bool RefinementChecker::ignores(const Point &point, Name name) {
  if (!llvm::is_contained(point.names, name))
    return true;
  // A game that throws is of no more use, and so is not put back.
  std::unique_ptr<Game> game = std::move(renamings);
  if (!game)
    game = std::make_unique<Game>(orbits,
                                  equiv::Equivalence::DivergencePreserving);
  bool isSame = game->relates(point, renamed(point, name, {}));
  renamings = std::move(game);
  return isSame;
}

bool RefinementChecker::reuses(const Point &point, const Action &action,
                               const Names &old) {
  return llvm::any_of(action.objects, [&](Action::Object object) {
    return object.isExtruded && llvm::is_contained(old, object.name) &&
           ignores(point, object.name);
  });
}

Points RefinementChecker::answer(const Point &point, const Action &action,
                                 const Names &known) {
  Points targets = orbits.after(point, action, known);
  for (auto [name, isExtruded] : action.objects)
    if (isExtruded && llvm::is_contained(point.names, name) &&
        ignores(point, name))
      targets.merge(answer(renamed(point, name, known), action, known));
  return targets;
}

Subsets RefinementChecker::follow(Subsets subsets, const Action &action) {
  Names old = firstNames(subsets.shown), known = join(old, action.names());
  widenTo(subsets, known.size());
  Points asked, answered;
  for (const Point &point : subsets.sides[0])
    if (!reuses(point, action, old))
      asked.merge(orbits.after(point, action, known));
  for (const Point &point : subsets.sides[1])
    answered.merge(answer(point, action, known));
  return {known.size(),
          {settle(asked, known.size()), settle(answered, known.size())}};
}

const std::vector<Subsets> &
RefinementChecker::successors(const Subsets &subsets) {
  if (auto found = foundSuccessors.find(subsets);
      found != foundSuccessors.end())
    return found->second;
  constexpr size_t mostShown = 4;
  if (subsets.shown > mostShown)
    throw TooLarge();
  Names known = firstNames(subsets.shown);
  std::vector<Action> actions;
  std::vector<Subsets> targets;
  for (const Point &point : subsets.sides[0])
    for (const Move &move : orbits.moves(point, known)) {
      Action action = renumber(move.action, known);
      if (action.kind == ActionKind::Tau ||
          llvm::is_contained(actions, action) ||
          reuses(point, move.action, known))
        continue;
      actions.push_back(action);
      targets.push_back(compact(follow(subsets, action)));
    }
  return foundSuccessors[subsets] = std::move(targets);
}

bool RefinementChecker::diverges(const Subsets &subsets, unsigned side) {
  return llvm::any_of(subsets.sides[side], [&](const Point &point) {
    return orbits.diverges(point, firstNames(subsets.shown));
  });
}

bool RefinementChecker::isStable(const Point &point) {
  return orbits.after(point, Action(), point.names).empty();
}

bool RefinementChecker::offersAllOf(const Point &point, const Point &other,
                                    size_t shown) {
  Names old = join(firstNames(shown), point.names);
  return llvm::all_of(orbits.moves(other, old), [&](const Move &move) {
    Names known = join(point.names, move.action.names());
    return reuses(other, move.action, old) ||
           !answer(point, move.action, known).empty();
  });
}

bool RefinementChecker::refusesMore(const Subsets &subsets) {
  return llvm::any_of(subsets.sides[0], [&](const Point &point) {
    if (!isStable(point))
      return false;
    // The specification may have chosen the same names as `point`.
    Subsets wide{subsets.shown, {Points(), subsets.sides[1]}};
    widenTo(wide, join(firstNames(subsets.shown), point.names).size());
    return llvm::none_of(wide.sides[1], [&](const Point &other) {
      return isStable(other) && offersAllOf(point, other, subsets.shown);
    });
  });
}

bool RefinementChecker::violates(const Subsets &subsets, Preorder preorder) {
  return (preorder == Preorder::FailuresDivergence && diverges(subsets, 0)) ||
         (preorder != Preorder::WeakTrace && refusesMore(subsets)) ||
         llvm::any_of(successors(subsets), [](const Subsets &next) {
           return next.sides[1].empty();
         });
}

RefinementChecker::Result RefinementChecker::check(Preorder preorder) {
  std::set<Subsets> seen{initial};
  std::deque<std::pair<const Subsets *, size_t>> pending{{&initial, 0}};
  for (; !pending.empty(); pending.pop_front()) {
    auto [subsets, length] = pending.front();
    try {
      if (preorder == Preorder::FailuresDivergence && diverges(*subsets, 1))
        continue;
      if (violates(*subsets, preorder))
        return {true, length};
      for (const Subsets &next : successors(*subsets))
        if (seen.insert(next).second)
          pending.emplace_back(&next, length + 1);
    } catch (TooLarge) {
      return {false, length, /*isDecided=*/false};
    }
  }
  return {};
}

/// The `fixed` names stand for themselves, and any other for all the others.
bool RefinementChecker::confirmsRefusal(const Subsets &subsets,
                                        const std::vector<Action> &refused,
                                        const Names &fixed) {
  auto refuses = [&](const Point &point) {
    auto isListed = [&](const Move &move) {
      return llvm::any_of(refused, [&](const Action &action) {
        return renumber(action, fixed) == renumber(move.action, fixed);
      });
    };
    return isStable(point) &&
           llvm::none_of(orbits.moves(point, fixed), isListed);
  };
  return llvm::any_of(subsets.sides[0], refuses) &&
         llvm::none_of(subsets.sides[1], refuses);
}

bool RefinementChecker::confirms(const equiv::TraceWitness &trace,
                                 Preorder preorder) {
  Spellings spellings{orbits.constants};
  Subsets subsets = initial;
  bool seesDivergence = preorder == Preorder::FailuresDivergence;
  auto isChecked = [&] {
    return !subsets.sides[1].empty() &&
           !(seesDivergence && diverges(subsets, 1));
  };
  std::vector<equiv::WitnessAction> actions = trace.path;
  if (trace.last)
    actions.push_back(*trace.last);
  for (const equiv::WitnessAction &written : actions) {
    if (!isChecked())
      return false;
    subsets = follow(subsets, spellings.resolve(written));
  }
  if (trace.last)
    return !subsets.sides[0].empty() && subsets.sides[1].empty();
  if (!isChecked())
    return false;
  if (!trace.refused)
    return seesDivergence && diverges(subsets, 0);
  Names held;
  for (const std::string &name : trace.heldNames)
    held.push_back(nameAt(spellings.others.intern(name)));
  std::vector<Action> refused;
  for (const equiv::WitnessAction &written : *trace.refused)
    refused.push_back(spellings.resolve(written));
  widenTo(subsets, spellings.others.spellings.size());
  return preorder != Preorder::WeakTrace &&
         confirmsRefusal(subsets, refused,
                         trace.refusesEveryNewName ? held
                                                   : firstNames(subsets.shown));
}

} // namespace rtmpi::test::naive

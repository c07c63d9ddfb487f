// Guesses where to cut a pair in two. A bad guess costs time, or a proof, but
// it cannot make a false one.

#include "Equivalence/Proof/UpTo/Pairs.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::upto;

/// Every way to pair off the opened names is tried, so there must be few.
static constexpr size_t mostGuessedNames = 4;
static constexpr size_t mostAlikeGuesses = 4;

namespace {

/// Matches components of the same mould greedily, the forced matches first,
/// while it builds a bijection between the private names of the two sides.
struct Matcher {
  /// Gives up matches until none holds a private name of the rest.
  Cut closedCut() const {
    Cut closed = cut;
    std::vector<bool> isInRest(partners.size());
    auto staysPrivate = [&](Name name) {
      return name.isPrivate() && isInRest[name.index()];
    };
    for (bool hasChanged = true; std::exchange(hasChanged, false);) {
      for (unsigned side : {0, 1})
        for (size_t i = 0; i < pair.sides[side].size(); ++i)
          for (Name name : pair.sides[side][i].names)
            if (name.isPrivate() && !closed.isInFirst[side][i])
              isInRest[name.index()] = true;
      for (auto [left, right] : matches)
        if (closed.isInFirst[0][left] && budget.spend(10) &&
            (llvm::any_of(pair.sides[0][left].names, staysPrivate) ||
             llvm::any_of(pair.sides[1][right].names, staysPrivate))) {
          closed.isInFirst[0][left] = closed.isInFirst[1][right] = false;
          hasChanged = true;
        }
    }
    for (SmallVector<Name> &opened : closed.opened)
      std::replace_if(opened.begin(), opened.end(), staysPrivate, Name());
    return closed;
  }

  bool fits(const Component &left, const Component &right) const {
    return llvm::all_of(llvm::zip(left.names, right.names), [&](auto names) {
      auto [mine, theirs] = names;
      if (!mine.isPrivate() || !theirs.isPrivate())
        return mine == theirs;
      return partners[mine.index()] == theirs ||
             (partners[mine.index()].isFixed() &&
              partners[theirs.index()].isFixed());
    });
  }

  /// At most two unmatched components that fit, and that are no copies.
  SmallVector<size_t, 2> findCandidates(const Component &left) const {
    const Side &right = pair.sides[1];
    SmallVector<size_t, 2> found;
    for (size_t i = llvm::lower_bound(right, Component{left.mould, {}}) -
                    right.begin();
         i < right.size() && right[i].mould == left.mould && found.size() < 2;
         ++i)
      if (budget.spend(2) && !cut.isInFirst[1][i] && fits(left, right[i]) &&
          (found.empty() || right[found.front()] != right[i]))
        found.push_back(i);
    return found;
  }

  void match(size_t left, size_t right) {
    matches.emplace_back(left, right);
    cut.isInFirst[0][left] = cut.isInFirst[1][right] = true;
    for (auto [mine, theirs] :
         llvm::zip(pair.sides[0][left].names, pair.sides[1][right].names)) {
      if (!mine.isPrivate() || !partners[mine.index()].isFixed())
        continue;
      cut.opened[0].push_back(partners[theirs.index()] = mine);
      cut.opened[1].push_back(partners[mine.index()] = theirs);
    }
  }

  /// Makes all forced matches, or else one by a guess. Says if it made any.
  bool sweep(bool guesses) {
    size_t before = matches.size();
    for (size_t i = 0; i < pair.sides[0].size() && budget.spend(3); ++i) {
      if (cut.isInFirst[0][i])
        continue;
      SmallVector<size_t, 2> candidates = findCandidates(pair.sides[0][i]);
      if (candidates.size() != (guesses ? 2 : 1))
        continue;
      match(i, candidates.front());
      if (guesses)
        break;
    }
    return matches.size() > before;
  }

  const Pair &pair;
  Budget &budget;
  Cut cut{pair};
  /// By private name of either side; a fixed name if it has none yet.
  std::vector<Name> partners = std::vector<Name>(countPrivate(pair));
  std::vector<std::pair<size_t, size_t>> matches = {};
};

} // namespace

Cuts upto::cutOffShared(const Pair &pair, Budget &budget) {
  Matcher matcher{pair, budget};
  while (!budget.isSpent() && (matcher.sweep(false) || matcher.sweep(true))) {
  }
  Cuts cuts{matcher.cut};
  if (Cut closed = matcher.closedCut(); closed.isInFirst != cuts[0].isInFirst)
    cuts.push_back(std::move(closed));
  return cuts;
}

/// Adds `cut` with each way to pair off the names that it must open.
static void addOpenings(const Pair &pair, Cut cut, Cuts &cuts, Budget &budget) {
  for (unsigned side : {0, 1})
    cut.opened[side] = findCrossingNames(pair.sides[side], cut.isInFirst[side]);
  size_t count = std::max(cut.opened[0].size(), cut.opened[1].size());
  if (count > mostGuessedNames)
    return;
  cut.opened[1].resize(count);
  llvm::sort(cut.opened[1]);
  do
    cuts.push_back(cut);
  while (budget.spend(10 + pair.size()) &&
         std::next_permutation(cut.opened[1].begin(), cut.opened[1].end()));
}

/// Marks a component of `side` for each of `earlier`. The choice among several
/// goes by their free names, so that both sides tend to choose alike.
static bool markResembling(const Side &side, const Side &earlier,
                           const Moulds &moulds, std::vector<bool> &isMarked) {
  for (const Component &wanted : earlier) {
    std::optional<std::tuple<bool, uint64_t, size_t>> best;
    for (size_t i = 0; i < side.size(); ++i) {
      if (isMarked[i] ||
          moulds.familyOf(side[i].mould) != moulds.familyOf(wanted.mould))
        continue;
      uint64_t names = 0;
      for (Name name : side[i].names)
        names += name.isFree() ? sem::mixColours(name.index(), 0) : 0;
      std::tuple rank(side[i].mould != wanted.mould, names, i);
      best = best ? std::min(*best, rank) : rank;
    }
    if (!best)
      return false;
    isMarked[std::get<2>(*best)] = true;
  }
  return true;
}

void upto::cutOffEarlier(const Pair &pair, const Pair &earlier,
                         const Moulds &moulds, Cuts &cuts, Budget &budget) {
  if (earlier.size() >= pair.size() ||
      !budget.spend(10 + pair.size() * earlier.size()))
    return;
  Cut cut(pair);
  for (unsigned side : {0, 1})
    if (!markResembling(pair.sides[side], earlier.sides[side], moulds,
                        cut.isInFirst[side]))
      return;
  addOpenings(pair, std::move(cut), cuts, budget);
}

/// The offers of a component, with all its private channels taken for one.
static SmallVector<Moulds::Offer> looksOf(Component component,
                                          const Moulds &moulds) {
  for (Name &name : component.names)
    if (name.isPrivate())
      name = Name::marker(0);
  return moulds.offersOf(component);
}

Cuts upto::cutOffAlike(const Pair &pair, const Moulds &moulds, Budget &budget) {
  const auto &[left, right] = pair.sides;
  Cuts cuts;
  size_t guesses = 0;
  for (size_t i = 0; i < left.size() && cuts.empty(); ++i) {
    SmallVector<Moulds::Offer> looks = looksOf(left[i], moulds);
    for (size_t j = 0; j < right.size() && budget.spend(5); ++j) {
      if ((j > 0 && right[j] == right[j - 1]) ||
          looksOf(right[j], moulds) != looks)
        continue;
      if (++guesses > mostAlikeGuesses)
        return cuts;
      Cut cut(pair);
      cut.isInFirst[0][i] = cut.isInFirst[1][j] = true;
      addOpenings(pair, std::move(cut), cuts, budget);
    }
  }
  return cuts;
}

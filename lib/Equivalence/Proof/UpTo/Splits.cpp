// Ways to derive a pair from smaller ones. If P ~ Q and P' ~ Q', then
//
//   new z.(P | P')  ~  new z.(Q | Q').
//
// In the smaller pairs the names z are free: their restriction is *opened*. A
// component that both sides share is cancelled by taking P' and Q' the same.
//
// Soundness rests on `applyCut` alone. Cuts.cpp only guesses where to cut.

#include "Equivalence/Proof/UpTo/Pairs.h"
#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::upto;

SmallVector<Name> upto::findCrossingNames(const Side &side,
                                          const std::vector<bool> &isInFirst) {
  std::array<SmallVector<Name>, 2> held;
  for (size_t i = 0; i < side.size(); ++i)
    for (Name name : side[i].names)
      if (name.isPrivate())
        held[isInFirst[i] ? 0 : 1].push_back(name);
  sortUnique(held[0]);
  sortUnique(held[1]);
  SmallVector<Name> crossing;
  std::set_intersection(held[0].begin(), held[0].end(), held[1].begin(),
                        held[1].end(), std::back_inserter(crossing));
  return crossing;
}

/// Distinct names stay distinct, and differ from all free names of the pair.
static Side openNames(const Pair &pair, unsigned side, ArrayRef<Name> opened) {
  std::vector<Name> newNames;
  for (uint32_t i = 0, count = countPrivate(pair); i < count; ++i)
    newNames.push_back(Name::priv(i));
  uint32_t firstNew = countFree(pair);
  for (size_t i = 0; i < opened.size(); ++i)
    if (opened[i].isPrivate())
      newNames[opened[i].index()] = Name::free(firstNew + i);

  Side result = pair.sides[side];
  for (Component &component : result)
    for (Name &name : component.names)
      if (name.isPrivate())
        name = newNames[name.index()];
  return result;
}

std::optional<Split> upto::applyCut(const Pair &pair, const Cut &cut) {
  Split parts(2);
  for (unsigned side : {0, 1}) {
    Side whole = openNames(pair, side, cut.opened[side]);
    if (!findCrossingNames(whole, cut.isInFirst[side]).empty())
      return std::nullopt;
    for (size_t i = 0; i < whole.size(); ++i)
      parts[cut.isInFirst[side][i] ? 0 : 1].sides[side].push_back(whole[i]);
    for (Pair &part : parts)
      std::sort(part.sides[side].begin(), part.sides[side].end());
  }
  llvm::erase_if(parts, [](const Pair &part) { return part.isIdentical(); });
  for (const Pair &part : parts)
    if (part.size() >= pair.size())
      return std::nullopt;
  return parts;
}

// Compares sets of abilities up to a renaming, and finds their symmetries.
//
// Renamings are found by individualisation and refinement (McKay, "Practical
// graph isomorphism", 1981), and groups are kept as stabiliser chains (Sims,
// "Computational methods in the study of permutation groups", 1970).
//
// Colours and hashes only prune: each renaming is checked on the abilities. A
// group on k names takes under k² searches, however many elements it has. A
// search mostly succeeds at its first guess, but can be exponential in k.

#pragma once

#include "Equivalence/Orbits/Abilities.h"
#include "Support/Algorithms.h"

namespace rtmpi::equiv::orbits {

/// The ways to permute the names of a class that leave it as it is.
struct Group {
  /// A permutation that fixes the positions before `level`, and moves that one.
  struct Element {
    uint32_t level;
    Names permutation;
  };

  explicit Group(size_t nameCount = 0) : orbitOf(heldNames(nameCount)) {}

  void add(Element element) {
    for (size_t i = 0; i < orbitOf.size(); ++i) {
      Name from = orbitOf[i], to = orbitOf[element.permutation[i] - firstHeld];
      if (from != to)
        std::replace(orbitOf.begin(), orbitOf.end(), std::max(from, to),
                     std::min(from, to));
    }
    chain.push_back(std::move(element));
  }

  /// The least of the tuples that the group turns `names` into.
  Names leastImage(Names names) const {
    for (size_t next = 0; next < chain.size();) {
      uint32_t level = chain[next].level;
      const Names *best = nullptr;
      Name least = names[level];
      for (; next < chain.size() && chain[next].level == level; ++next) {
        const Names &permutation = chain[next].permutation;
        if (Name name = names[permutation[level] - firstHeld]; name < least) {
          least = name;
          best = &permutation;
        }
      }
      if (best)
        names = substitute(*best, names);
    }
    return names;
  }

  /// A stabiliser chain: for each level in turn, one element for each place to
  /// which such an element can take that position.
  std::vector<Element> chain;
  /// For each position, the first that the group can take it to.
  Names orbitOf;
};

/// The targets of abilities are classes, and this holds the group of each.
using Groups = std::vector<Group>;

inline void normalise(Ability &ability, const Groups &groups) {
  if (ability.names.size() > 1)
    ability.names = groups[ability.target].leastImage(std::move(ability.names));
}

/// Makes sets that mean the same equal, given that they are over the same
/// names.
inline void normalise(Abilities &abilities, const Groups &groups) {
  for (Ability &ability : abilities)
    normalise(ability, groups);
  sortUnique(abilities);
}

/// LLVM's hashes may differ between runs, and these decide the order of names.
inline uint64_t mix(uint64_t left, uint64_t right) {
  uint64_t bits = (left * 0x9E3779B97F4A7C15 + right + 1) * 0xD6E8FEB86659FD93;
  bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93;
  return bits ^ bits >> 32;
}

inline size_t countDistinct(SmallVector<uint64_t, 4> colours) {
  sortUnique(colours);
  return colours.size();
}

/// Pairs the names in the order of their colours, if the colours agree.
inline std::optional<Names> pairByColour(ArrayRef<uint64_t> own,
                                         ArrayRef<uint64_t> theirs) {
  if (own.size() != theirs.size())
    return std::nullopt;
  Names renaming, unpaired = heldNames(own.size());
  for (uint64_t colour : own) {
    auto *partner = llvm::find_if(unpaired, [&](Name name) {
      return theirs[name - firstHeld] == colour;
    });
    if (partner == unpaired.end())
      return std::nullopt;
    renaming.push_back(*partner);
    unpaired.erase(partner);
  }
  return renaming;
}

/// A normal set of abilities that depends on each of its names.
class Pattern {
public:
  Pattern(Abilities abilities, size_t nameCount, const Groups &groups,
          Budget &budget)
      : abilities(std::move(abilities)), groups(groups), budget(budget) {
    normalise(this->abilities, groups);
    colours = refine(Colours(nameCount));
  }

  /// Patterns that differ by a renaming have the same hash.
  uint64_t hash() const {
    uint64_t sum = 0;
    for (const Ability &ability : abilities)
      sum += hashOf(ability, colours);
    return sum;
  }

  /// A substitution that turns this pattern into `other`, if there is one.
  std::optional<Names> findRenaming(const Pattern &other) const {
    return search(colours, other, other.colours);
  }

  bool becomes(const Pattern &other, ArrayRef<Name> renaming) const {
    budget.spend(abilities.size());
    return abilities.size() == other.abilities.size() &&
           llvm::all_of(abilities, [&](const Ability &ability) {
             Ability image = substitute(ability, renaming);
             normalise(image, groups);
             return std::binary_search(other.abilities.begin(),
                                       other.abilities.end(), image);
           });
  }

  Group findGroup() const {
    Group group(colours.size());
    Colours fixed = colours;
    for (uint32_t level = 0; level < fixed.size(); ++level) {
      if (llvm::count(fixed, fixed[level]) == 1)
        continue;
      Colours chosen = singleOut(fixed, level);
      for (size_t i = level + 1; i < fixed.size() && !budget.isSpent(); ++i)
        if (fixed[i] == fixed[level])
          if (auto permutation = search(chosen, *this, singleOut(fixed, i)))
            group.add({level, std::move(*permutation)});
      fixed = std::move(chosen);
    }
    return group;
  }

private:
  /// A renaming can only pair names of the same colour.
  using Colours = SmallVector<uint64_t, 4>;

  uint64_t hashOf(const Ability &ability, const Colours &colouring) const {
    auto colourOf = [&](Name name) -> uint64_t {
      return isHeld(name) ? mix(colouring[name - firstHeld], 0) : name;
    };
    uint64_t hash =
        mix(mix(static_cast<uint64_t>(ability.kind), ability.ignoredCount),
            ability.target);
    for (Name name : ability.label)
      hash = mix(hash, colourOf(name));
    for (size_t i = 0; i < ability.names.size(); ++i)
      hash +=
          mix(groups[ability.target].orbitOf[i], colourOf(ability.names[i]));
    return mix(hash, 0);
  }

  Colours refine(Colours colouring) const {
    for (size_t count = countDistinct(colouring);
         count < colouring.size() && budget.spend(abilities.size());) {
      Colours next = colouring;
      for (const Ability &ability : abilities) {
        uint64_t hash = hashOf(ability, colouring);
        for (size_t i = 0; i < ability.label.size(); ++i)
          if (isHeld(ability.label[i]))
            next[ability.label[i] - firstHeld] += mix(hash, i);
        for (size_t i = 0; i < ability.names.size(); ++i)
          if (isHeld(ability.names[i]))
            next[ability.names[i] - firstHeld] +=
                mix(hash, groups[ability.target].orbitOf[i]);
      }
      size_t before = std::exchange(count, countDistinct(next));
      if (count <= before)
        break;
      colouring = std::move(next);
    }
    return colouring;
  }

  Colours singleOut(Colours colouring, size_t position) const {
    colouring[position] = mix(colouring[position], countDistinct(colouring));
    return refine(std::move(colouring));
  }

  std::optional<Names> search(const Colours &own, const Pattern &other,
                              const Colours &theirs) const {
    std::vector<std::pair<Colours, Colours>> open{{own, theirs}};
    while (!open.empty() && budget.spend(1)) {
      auto [left, right] = std::move(open.back());
      open.pop_back();
      std::optional<Names> guess = pairByColour(left, right);
      if (!guess)
        continue;
      if (becomes(other, *guess))
        return guess;
      size_t tie = 0;
      while (tie < left.size() && llvm::count(left, left[tie]) == 1)
        ++tie;
      if (tie == left.size())
        continue;
      Colours chosen = singleOut(left, tie);
      for (size_t i = 0; i < right.size(); ++i)
        if (right[i] == left[tie])
          open.emplace_back(chosen, other.singleOut(right, i));
    }
    return std::nullopt;
  }

  Abilities abilities;
  const Groups &groups;
  Budget &budget;
  Colours colours;
};

} // namespace rtmpi::equiv::orbits

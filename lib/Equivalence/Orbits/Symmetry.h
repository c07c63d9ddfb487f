// Compares sets of abilities up to a renaming, and finds their symmetries.

#pragma once

#include "Equivalence/Orbits/Abilities.h"

namespace rtmpi::equiv::orbits {

/// The ways to permute the names of a class that leave it as it is.
struct Group {
  /// A permutation that fixes the positions before `level`, and moves that one.
  struct Element {
    uint32_t level;
    Names permutation;
  };

  explicit Group(size_t nameCount = 0) : orbitOf(heldNames(nameCount)) {}

  void add(Element element);
  /// The least of the tuples that the group turns `names` into.
  Names leastImage(Names names) const;

  /// A stabiliser chain: for each level in turn, one element for each place to
  /// which such an element can take that position.
  std::vector<Element> chain;
  /// For each position, the first that the group can take it to.
  Names orbitOf;
};

/// The targets of abilities are classes, and this holds the group of each.
using Groups = std::vector<Group>;

/// Makes sets that mean the same equal, given that they are over the same
/// names.
void normalise(Abilities &abilities, const Groups &groups);

/// A normal set of abilities that depends on each of its names.
class Pattern {
public:
  Pattern(Abilities abilities, size_t nameCount, const Groups &groups,
          Budget &budget);

  /// Patterns that differ by a renaming have the same hash.
  uint64_t hash() const { return hashOf(colours); }
  /// A substitution that turns this pattern into `other`, if there is one.
  std::optional<Names> findRenaming(const Pattern &other) const {
    return search(colours, other, other.colours);
  }
  bool becomes(const Pattern &other, ArrayRef<Name> renaming) const;
  Group findGroup() const;

private:
  /// A renaming can only pair names of the same colour.
  using Colours = SmallVector<uint64_t, 4>;

  uint64_t hashOf(const Colours &colouring) const;
  uint64_t hashOf(const Ability &ability, const Colours &colouring) const;
  Colours refine(Colours colouring) const;
  Colours singleOut(Colours colouring, size_t position) const;
  std::optional<Names> search(const Colours &own, const Pattern &other,
                              const Colours &theirs) const;

  Abilities abilities;
  const Groups &groups;
  Budget &budget;
  Colours colours;
};

} // namespace rtmpi::equiv::orbits

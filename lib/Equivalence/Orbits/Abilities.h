// What an orbit can do, as values that can be renamed and kept in sets. An
// *ability* is an edge, or another fact that tells states apart.

#pragma once

#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi::equiv::orbits {

using sem::OrbitGraph;

/// A name of an ability is a constant, one that its source holds, or a new one,
/// which stands for every other name. Each sort is numbered from its own base,
/// and new names in the order in which the label shows them.
using Name = uint32_t;
constexpr Name firstHeld = 1U << 30, firstNew = 2U << 30;
constexpr bool isHeld(Name name) {
  return name >= firstHeld && name < firstNew;
}
using Names = SmallVector<Name, 4>;

/// The names of a node that holds `count`, in their order.
Names heldNames(size_t count);

struct Ability {
  enum class Kind : uint8_t {
    /// In a signature, this gives the class of the state itself.
    Self,
    /// The state can run silently for ever. There is no target.
    Diverge,
    Silent,
    Input,
    /// An input of any tuple of `ignoredCount` names, none of which is kept.
    Discard,
    /// Its new names are extruded.
    Output,
  };

  std::strong_ordering operator<=>(const Ability &) const = default;
  bool mentions(Name name) const {
    return llvm::is_contained(label, name) || llvm::is_contained(names, name);
  }

  Kind kind = Kind::Silent;
  /// The channel, then the objects.
  Names label = {};
  uint32_t ignoredCount = 0, target = 0;
  /// What the target holds. These are distinct, and none is a constant.
  Names names = {};
};
using Abilities = std::vector<Ability>;

/// Replaces the held name number `i` by `values[i]`.
Names substitute(Names names, ArrayRef<Name> values);
Ability substitute(Ability ability, ArrayRef<Name> values);
Abilities substitute(Abilities abilities, ArrayRef<Name> values);
/// The substitution that undoes `values`, which are some of `count` held names.
Names invert(ArrayRef<Name> values, size_t count);

/// An input has a case for each constant, each held name and a new name. The
/// graph must bring in names only by its actions, as that of a process does.
Abilities abilitiesOf(const OrbitGraph &graph, uint32_t node);
/// Gives `node` an edge for each of `abilities`, in their order.
void setAbilities(OrbitGraph &graph, uint32_t node, const Abilities &abilities);

/// Once this is spent, every function that takes it may return anything.
struct Allowance : Budget {
  /// Checks that there is memory for so many abilities.
  bool hold(uint64_t count) {
    lacksMemory |= limits.isOutOfMemory(2 * count * sizeof(Ability));
    if (lacksMemory)
      exhaust();
    return !isSpent();
  }

  const Limits &limits;
  bool lacksMemory = false;
};

/// Adds the cases in which an input receives `name`, which `abilities` took for
/// just another new name.
void addCases(Abilities &abilities, Name name);

/// Appends to `into` the `abilities` of a state that holds `names`, as they
/// appear from one that holds those among `nameCount` names.
void inherit(Abilities &into, uint32_t nameCount, const Abilities &abilities,
             ArrayRef<Name> names, Allowance &budget);

/// Lists the cases of each `Discard` that some `Input` might be equal to.
OrbitGraph unfoldDiscards(const OrbitGraph &graph, uint32_t constantCount,
                          Allowance &budget);
/// Makes one `Discard` of the cases of an input that all have the same target.
/// The source knows so many constants and held names.
void foldDiscards(Abilities &abilities, uint32_t knownCount);

} // namespace rtmpi::equiv::orbits

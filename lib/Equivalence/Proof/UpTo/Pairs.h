// Pairs of process states, in a form that is easy to take apart.
//
// A state is `new z.(C1 | … | Cn)`, where each *component* is a choice, or a
// whole sum or replication. A component is a *mould* with names put in.

#pragma once

#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Code/Program.h"

#include <array>

namespace rtmpi::equiv::upto {

using sem::Name;
using MouldId = Index<struct MouldTag>;

struct Component {
  std::strong_ordering operator<=>(const Component &) const = default;

  MouldId mould;
  /// Distinct, and each free or private. Constants belong to the mould.
  SmallVector<Name, 4> names;
};

/// The components of a state, sorted, and once for each copy.
using Side = std::vector<Component>;

/// A free name means the same on both sides. A private one is its side's own.
struct Pair {
  size_t size() const { return sides[0].size() + sides[1].size(); }
  bool isIdentical() const { return sides[0] == sides[1]; }

  std::array<Side, 2> sides;
};

/// One more than the highest index of a name of the same kind as `sample`.
uint32_t countNames(const Pair &pair, Name sample);
inline uint32_t countFree(const Pair &pair) {
  return countNames(pair, Name::free(0));
}
inline uint32_t countPrivate(const Pair &pair) {
  return countNames(pair, Name::priv(0));
}

/// Converts between sides and the states of the ordinary semantics.
class Moulds {
public:
  Moulds(const sem::Program &program, Budget &budget)
      : program(program), budget(budget) {}

  /// The result is cut short if the budget is spent.
  Side takeApart(sem::Target state);
  /// Valid until the next call of any method.
  sem::Target assemble(const Side &side);

  /// The same for two pairs only if a bijection of names maps one to the other.
  /// Valid until the next call of any method.
  StringRef keyOf(const Pair &pair);
  /// In the result, the two sides use different private names.
  Pair pairOf(StringRef key);

  /// A kind of action, a number of objects, and a channel.
  using Offer = std::tuple<ActionKind, size_t, Name>;
  /// The visible actions that can be taken now, which bisimilar states share.
  SmallVector<Offer> offersOf(ArrayRef<Component> components) const;
  /// The same for moulds that differ only in their names, constants included.
  uint64_t familyOf(MouldId mould) const { return moulds[mould].family; }

private:
  struct Mould {
    /// Its free names stand for those of a component, and its private names
    /// are bound inside it.
    sem::Soup soup;
    SmallVector<Offer, 2> offers;
    uint64_t family = 0;
  };

  Component makeComponent(ArrayRef<uint32_t> atoms, ArrayRef<Name> freeNames);
  MouldId intern(StringRef state);

  const sem::Program &program;
  Budget &budget;
  StringTable<MouldId> ids;
  IndexVector<MouldId, Mould> moulds;
  sem::Canonicalizer canonicalizer;
  sem::Soup whole, part;
  /// By private name of `whole`: whether a sum or a replication binds it.
  std::vector<bool> isInner;
};

struct Cut {
  explicit Cut(const Pair &pair) {
    for (unsigned side : {0, 1})
      isInFirst[side].assign(pair.sides[side].size(), false);
  }

  /// For each side, the components that go to the first of the two parts.
  std::array<std::vector<bool>, 2> isInFirst;
  /// For each side, the private names to open. Those at the same position
  /// become the same new free name. A fixed name leaves a position empty.
  std::array<SmallVector<Name>, 2> opened;
};

/// Pairs that together imply another. Each has fewer components than that.
using Split = SmallVector<Pair, 2>;

/// The parts whose sides are not identical. Gives nothing if the parts would
/// still share a private name, or if one of them is no smaller than `pair`.
std::optional<Split> applyCut(const Pair &pair, const Cut &cut);

/// The private names of a side that both parts hold.
SmallVector<Name> findCrossingNames(const Side &side,
                                    const std::vector<bool> &isInFirst);

/// These are guesses, which `applyCut` checks.
using Cuts = std::vector<Cut>;

/// Cancels the components that both sides have. A second cut cancels only those
/// that share no private name with the rest.
Cuts cutOffShared(const Pair &pair, Budget &budget);

/// Parts what resembles an `earlier` pair from what has been added since.
void cutOffEarlier(const Pair &pair, const Pair &earlier, const Moulds &moulds,
                   Cuts &cuts, Budget &budget);

/// Takes one component from each side, where the two offer the same actions.
Cuts cutOffAlike(const Pair &pair, const Moulds &moulds, Budget &budget);

struct MergedModule {
  /// Its `init` runs both sides, so that a flow analysis covers both.
  pi::Module module;
  /// The `init` of each side, as a definition without parameters.
  std::array<pi::DefinitionId, 2> roots;
};

/// Keeps one of each class of identical definitions.
MergedModule mergeModules(const pi::Module &left, const pi::Module &right);

} // namespace rtmpi::equiv::upto

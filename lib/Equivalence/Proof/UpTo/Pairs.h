// Pairs of process states, in a form that is easy to take apart.
//
// A state is `new z.(C1 | … | Cn)`, where each *component* is a choice, or a
// whole sum or replication. A component is a *mould* with names put in.

#pragma once

#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Code/Program.h"
#include "Support/Budget.h"
#include "Support/StringTable.h"

#include <array>

namespace rtmpi::equiv::upto {

using sem::Name;
using MouldId = Index<struct MouldTag>;

struct Component {
  bool operator==(const Component &) const = default;
  bool operator<(const Component &other) const {
    return mould != other.mould ? mould.index() < other.mould.index()
                                : names < other.names;
  }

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

} // namespace rtmpi::equiv::upto

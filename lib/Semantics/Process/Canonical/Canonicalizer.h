// The canonical form of a soup: its atoms in canonical order, with free and
// private names numbered as they appear.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/Process/State/Soup.h"
#include "Semantics/Step.h"

#include <array>

namespace rtmpi::sem {

/// Our own, since the order of states must be the same on every machine.
inline uint64_t mixColours(uint64_t left, uint64_t right) {
  uint64_t mixed = (left + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9 + right;
  mixed = (mixed ^ (mixed >> 31)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 29);
}

/// Orders the atoms of a soup as far as that takes no arbitrary choice.
///
/// Visiting an atom numbers its names, as far as later visits need that. An
/// atom's colour is a hash of its fixed words and of the numbers that its names
/// have so far, so colours do not depend on how names happen to be called. An
/// atom is visited when no rival has its colour: among the holders of a newly
/// numbered name, or else among all that are left. Chains and trees take one
/// pass, in nearly linear time.
class Traversal {
public:
  static constexpr uint32_t none = UINT32_MAX;

  struct Node {
    ArrayRef<Name> words;
    /// The colour while none of its names has a number: in the present view,
    /// and in the view of the whole.
    uint64_t baseColour, wholeColour;
    uint32_t count;
    /// The names that the view follows are these `occurrences`.
    uint32_t firstOccurrence, endOccurrence;
    bool isVisited;
  };
  struct Mark {
    size_t visited, numbered;
  };

  /// Starts over, with a node for each atom of `soup` that is not gone. The
  /// view is of the skeleton, which leaves out counts, and all about visible
  /// names but their places.
  void reset(const Soup &soup);
  /// The same for the `chosen` nodes of another walk, which has not started.
  void reset(const Traversal &whole, ArrayRef<uint32_t> chosen);
  /// Starts over on the same soup, with all of it in view.
  void showWhole(const Soup &soup);
  /// A quick look for two nodes that no walk can tell apart. It may miss them.
  bool hasPlainTie();
  bool isComplete() const { return order.size() == nodes.size(); }

  /// Visits the node with the fewest names, if that stands out.
  void visitAnchor();
  /// Visits `node`, and from there what it can.
  void visit(uint32_t node);
  /// Visits what it can of `pending`, and leaves the rest there.
  void advance(SmallVectorImpl<uint32_t> &pending);
  /// Completes `order` with `pending`, on which `advance` is stuck.
  void breakTies(ArrayRef<uint32_t> pending);
  uint64_t colourOf(uint32_t node) const;

  Mark mark() const { return {order.size(), numbered.size()}; }
  void undo(Mark mark);

  bool isOpen(Name word) const {
    return !word.isFixed() && slots[word.slot()].number == none;
  }
  uint32_t numberOf(Name name) const { return slots[name.slot()].number; }
  /// The slots of the names that have a number, in the order of those.
  ArrayRef<uint32_t> numberedSlots() const { return numbered; }

  SmallVector<Node, 0> nodes;
  SmallVector<uint32_t, 0> order;

private:
  static constexpr unsigned hintBits = 6, mostFew = 24;

  enum class View : uint8_t { Skeleton, Whole };
  struct Occurrence {
    uint32_t slot, node, next;
  };
  struct Slot {
    uint32_t lastOccurrence = none, number = none;
  };
  struct Rival {
    uint64_t colour;
    uint32_t node;
  };
  using Rivals = SmallVector<Rival, 0>;

  template <View view>
  void addNodes(const Soup &soup);
  bool differOnlyInOwnNames(const Node &left, const Node &right) const;
  static bool keepUnrivalledOfFew(Rivals &rivals);
  void keepUnrivalled(Rivals &rivals);
  void place(uint32_t node);
  void numberNamesOf(uint32_t node);
  void visitHoldersOf(uint32_t slot);

  SmallVector<Occurrence, 0> occurrences;
  SmallVector<Slot, 0> slots;
  SmallVector<uint32_t, 0> numbered;
  Rivals holders, leftOver;
  /// A hash table of positions among rivals.
  SmallVector<uint32_t, 0> firstOfColour;
  /// Hints for `hasPlainTie`. Those left from another soup do no harm.
  std::array<uint32_t, 1 << hintBits> latestOfColour{};
};

class Canonicalizer {
public:
  /// Equal atoms must have been merged. Valid until the next call.
  Target canonicalize(const Soup &soup);
  /// Gives the canonical form only if the soup without its visible names
  /// already decides the order of the atoms.
  std::optional<Target> canonicalizeBySkeleton(const Soup &soup);
  /// The canonical order of a soup without free names, as positions in
  /// `chosen`. Its atoms are those nodes of `whole`.
  ArrayRef<uint32_t> order(const Traversal &whole, ArrayRef<uint32_t> chosen);

  /// This is set when ties may have decided which free name gets which number.
  /// The state is canonical even then, but `Target::names` is one of several.
  bool hasChosenFreeNames = false;

private:
  /// Returns whether it ordered all atoms, and else leaves some in `pending`.
  bool traverse();
  void traverseWhole(const Soup &soup);
  Target encode(const Soup &soup);

  Traversal traversal;
  SmallVector<uint32_t, 0> pending;
  Encoder encoder;
  /// Maps the slot of each name to its canonical name. A fixed name stands for
  /// one that is not yet assigned.
  SmallVector<Name, 0> newNames;
  SmallVector<Name, 0> freeNames;
};

} // namespace rtmpi::sem

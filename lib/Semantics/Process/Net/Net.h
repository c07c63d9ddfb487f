// A closed process as a Petri net, in which a step is a look-up in a table.
//
// Where private names stay put, only finitely many atoms can ever stand in a
// state. Each is a *place* of the net, with its private names numbered once and
// for all. A state is then a *marking*, which has a bit for each place, and a
// *transition* clears one or two of those bits and sets a few.
//
// Two markings could differ only by a renaming, and so be one state. But an
// atom is an *anchor* for a name if all the places that look like it have that
// name in that slot. A marking is *pinned* if it has an anchor for each name
// that it holds. No two pinned markings are one state, so only those are used.

#pragma once

#include "Semantics/Process/Code/Program.h"
#include "Semantics/StateStore.h"
#include "Semantics/Step.h"

namespace rtmpi::sem {

using Marking = SmallVector<uint64_t, 2>;

/// A set of places, as the words of a marking that are not 0.
struct Places {
  void add(uint32_t place) { add(place / 64, uint64_t{1} << place % 64); }

  void add(uint32_t word, uint64_t bits) {
    for (auto &part : parts)
      if (part.first == word) {
        part.second |= bits;
        return;
      }
    parts.push_back({word, bits});
  }

  bool meets(const Marking &marking) const {
    for (auto [word, bits] : parts)
      if ((marking[word] & bits) != 0)
        return true;
    return false;
  }

  SmallVector<std::pair<uint32_t, uint64_t>, 2> parts;
};

struct Net {
  struct Transition {
    /// The two places that meet, or twice the one that acts alone.
    uint32_t sender, receiver;
    /// Where the two alternatives stand in their atoms.
    uint32_t senderPosition, receiverPosition;
    PrefixId origin;
    ActionKind kind = ActionKind::Tau;
    bool ignoresObjects = false;
    /// The channel and the objects of a visible action.
    SmallVector<Object, 2> shown = {};

    Places taken = {}, given = {};
    /// A place of these makes the target no marking: it would be there twice,
    /// or holds a name that the step makes anew.
    Places clashes = {};
    /// What it adds to the length of the canonical form.
    int32_t growth = 0;
    /// The names that it may leave without an anchor.
    SmallVector<uint32_t, 2> loosened = {};

    /// For a search that skips inert steps: whether the step is inert while no
    /// rival is marked, and the places that it may make inert or dead.
    bool mayBeInert = false;
    Places rivals = {}, neighbours = {};
  };

  struct Place {
    uint32_t length = 0;
    /// Those that it starts, in the order of its alternatives.
    std::vector<Transition> transitions = {};
    /// If it `mayDie`, it can never act again once none of these is marked.
    bool mayDie = false;
    Places wakers = {};
    SmallVector<uint32_t, 2> names = {};
  };

  /// Place 0 is always marked, and is no atom.
  static constexpr uint32_t mostPlaces = 1024;

  /// Gives nothing if names come or go, or the net is too large. Without
  /// `slotUses`, it says nothing of inert steps and garbage.
  static std::optional<Net> of(const Program &program, const SlotUses *slotUses,
                               StringRef initial);

  size_t wordCount() const {
    return std::max<size_t>((places.size() + 63) / 64, 2);
  }
  static SmallVector<Name> lookOf(ArrayRef<Name> words) {
    return llvm::to_vector(llvm::map_range(words, [](Name word) {
      return word.isPrivate() ? Name::priv(0) : word;
    }));
  }

  /// It has an atom for each place.
  Soup soup;
  std::vector<Place> places;
  /// For each private name, the places that hold it and those that anchor it.
  std::vector<Places> holders, anchors;

  /// The words of each place, and those of each *look*, which has a blank for
  /// each private name.
  StateStore placeNumbers, looks;
  /// For each look, the name that all its places have in each slot. A marker
  /// stands where they differ.
  std::vector<SmallVector<Name, 4>> namesOfLook;
};

} // namespace rtmpi::sem

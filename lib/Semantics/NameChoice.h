// Enumerates the ways to choose names, up to renaming of names not yet in use.
//
// A position takes a fixed name, a free name that is in use, or the one next
// free name, which is in use from then on. Each orbit of tuples comes once.

#pragma once

#include "Semantics/InputFilter.h"

namespace rtmpi::sem {

/// Choices are numbered through the fixed names, and then the free ones.
struct NameRange {
  uint32_t first = 0;
  bool allowsFree = true;
  uint32_t last = UINT32_MAX;

  /// The number after the last choice, where `inUse` free names are in use.
  uint32_t end(uint32_t fixedCount, uint32_t inUse) const {
    uint32_t count = fixedCount + (allowsFree ? inUse + 1 : 0);
    return last < count ? last + 1 : count;
  }
};

/// Fills `names` in every way. `rangeAt(i)` gives the `NameRange` of position
/// `i`, and `accepts(i)` may reject it once the positions up to it are filled.
/// `visit(freeCount)` returns false to stop; so then does this function.
template <typename RangeAt, typename Accepts, typename Visit>
bool forEachNameChoice(MutableArrayRef<Name> names, uint32_t fixedCount,
                       uint32_t freeCount, RangeAt rangeAt, Accepts accepts,
                       Visit visit) {
  if (names.empty())
    return visit(freeCount);
  struct Level {
    uint32_t next, freeCount;
  };
  SmallVector<Level, 8> levels{{rangeAt(0).first, freeCount}};
  while (!levels.empty()) {
    size_t position = levels.size() - 1;
    uint32_t choice = levels.back().next++;
    uint32_t inUse = levels.back().freeCount;
    if (choice >= rangeAt(position).end(fixedCount, inUse)) {
      levels.pop_back();
      continue;
    }
    names[position] = choice < fixedCount ? Name::fixed(choice)
                                          : Name::free(choice - fixedCount);
    if (!accepts(position))
      continue;
    inUse += choice == fixedCount + inUse ? 1 : 0;
    if (levels.size() < names.size())
      levels.push_back({rangeAt(position + 1).first, inUse});
    else if (!visit(inUse))
      return false;
  }
  return true;
}

/// Fills `names` with each tuple that an input on `channel` is offered.
template <typename Visit>
bool forEachReceived(Name channel, MutableArrayRef<Name> names,
                     const Universe &universe, uint32_t freeCount,
                     Visit visit) {
  ArrayRef<InputFilter::Slot> slots = slotsOf(universe, channel, names.size());
  return forEachNameChoice(
      names, universe.fixedCount(), freeCount,
      [&](size_t) {
        return NameRange{0, !universe.hasPool()};
      },
      [&](size_t position) {
        return slots.empty() || slots[position].admits(
                                    names.take_front(position + 1), freeCount);
      },
      visit);
}

/// How many tuples that gives where `known` names are in use and none is
/// refused. For a long tuple, only a lower bound that no memory could hold.
inline double countNameChoices(size_t length, double known, bool allowsNew) {
  constexpr size_t longest = 40;
  length = std::min(length, longest);
  // By how many new names came before: the ways to fill the positions left.
  double ways[longest + 1];
  std::fill_n(ways, length + 1, 1.0);
  for (size_t before = length; before-- > 0;)
    for (size_t used = 0; used <= before; ++used)
      ways[used] = (known + static_cast<double>(used)) * ways[used] +
                   (allowsNew ? ways[used + 1] : 0);
  return ways[0];
}

/// The label of a prefix or a rule, some of whose names are still to be chosen.
struct OpenLabel {
  ActionKind kind;
  size_t objectCount;
  /// To be filled in order. A new name takes the next free number.
  MutableArrayRef<Name> names;
  /// For each name, its first position in the label. The channel is at 0, and
  /// the objects start at 1.
  ArrayRef<uint32_t> places;
  uint32_t freeCount;
  /// False if the names up to that position break a guard.
  llvm::function_ref<bool(size_t)> accepts;
  /// Adds the steps for `names`, given how many free names are now in use.
  llvm::function_ref<bool(uint32_t)> addSteps;
  /// If set, gives for a position a range that holds all that `accepts` allows.
  llvm::function_ref<NameRange(size_t)> rangeAt = {};
};

/// Lets a caller that wants few instances of a label choose their names, where
/// a system would otherwise go through every tuple.
/// Returns false as soon as `addSteps` does. Not for a universe with a pool.
using NamePicker = llvm::function_ref<bool(const OpenLabel &)>;

} // namespace rtmpi::sem

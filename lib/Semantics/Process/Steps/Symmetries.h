// Spots the steps of one state that must lead to the same target, so that only
// the first of them needs to be taken.
//
// Alternatives of a choice are *twins* if they run the same code on the same
// names. Without this, `P = a1.P + … + an.P` would build its n alternatives n
// times. Other steps *mirror* each other under a symmetry of the state.
//
// A *block* is a stretch of atoms that holds every occurrence of the private
// names that first appear in it. A *run* is a row of blocks that differ only in
// those names, so that swapping any two leaves the state as it is. The
// canonical order puts interchangeable parts side by side and numbers names as
// they appear, so a few passes over a state find its runs, and those within
// their blocks. Swaps then move each step to the front of its runs, where equal
// steps meet. Other symmetries, such as those of a ring, go unnoticed.
//
// It changes no result, except that the inert steps after a mirrored step are
// the mirror image of those after the first. `InertSteps::Skip` forbids that.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/Process/Steps/Offers.h"

#include "llvm/ADT/StringMap.h"

namespace rtmpi::sem {

class Symmetries {
public:
  /// Taking a step of a smaller choice costs less than looking for twins.
  static constexpr uint32_t fewestWords = 64;

  /// Starts on the steps of another state.
  void forget() {
    twins.clear();
    mirrors.clear();
  }
  /// `source` must be a state as it was decoded.
  void select(const Soup &source);
  bool areFound() const { return !runs.empty(); }

  /// These two give the earlier step that this one repeats. If there is none,
  /// this one is remembered as the step at `position`. It brings in `names`.
  std::optional<uint32_t> findTwin(const Program &program, const Soup &soup,
                                   Offer offer, ArrayRef<Name> names,
                                   uint32_t position);
  std::optional<uint32_t> find(Offer offer, std::optional<Offer> receiver,
                               ArrayRef<Name> names, uint32_t position);
  /// Forgets the step at `position`, if that is the latest one remembered.
  void retract(uint32_t position);

private:
  static constexpr uint32_t none = UINT32_MAX;

  struct Run {
    uint32_t blockOf(uint32_t atom) const { return (atom - first) / width; }
    bool holds(uint32_t atom) const { return first <= atom && atom < end; }

    /// These count atoms; `width` is that of one block.
    uint32_t first, end, width;
    /// The run in one of whose blocks this one lies, or `none`.
    uint32_t outer;
  };

  /// The first step with each key.
  struct FirstSteps {
    void clear() {
      if (!stepOfKey.empty())
        stepOfKey = {};
    }
    std::optional<uint32_t> lookUpKey(uint32_t position) {
      auto [entry, isNew] = stepOfKey.try_emplace(key.bytes(), position);
      return isNew ? std::nullopt : std::optional(entry->second);
    }

    llvm::StringMap<uint32_t> stepOfKey;
    Encoder key;
  };

  void findBlocks(const Soup &source);
  bool repeatsBlock(const Soup &source, uint32_t first, uint32_t next) const;
  void moveToFront(uint32_t &sender, uint32_t &receiver) const;

  SmallVector<Run, 0> runs;
  /// By atom: how many private names appear before it, where the least block
  /// that starts with it ends, and the innermost run that holds it.
  SmallVector<uint32_t, 0> namesBefore, blockEnd, runOf;
  /// By private name.
  SmallVector<uint32_t, 0> lastHolder;
  FirstSteps twins, mirrors;
};

} // namespace rtmpi::sem

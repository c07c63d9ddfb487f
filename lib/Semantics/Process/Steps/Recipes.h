// Remembers how a step changes a state, whatever visible names that holds.
//
// Systems that carry data have few skeletons (Skeletons.h) and many states. If
// a step compares no visible names, and the skeleton of its target alone
// decides the canonical order, then the target is always the same skeleton with
// the source's names put in. Such a *recipe* costs a copy, where taking the
// step costs a canonical form. It changes neither a result nor the work that is
// counted.

#pragma once

#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/State/Skeletons.h"
#include "Semantics/Process/Steps/Firing.h"

#include "llvm/ADT/DenseMap.h"

#include <array>

namespace rtmpi::sem {

/// A position in `Recipes::values`.
using Place = uint16_t;

struct Recipe {
  bool isUsable() const { return packedLength != 0; }

  /// The lengths of the target, unpacked and packed.
  uint32_t length = 0, packedLength = 0;
  uint32_t skippedWork = 0;
  /// Where the bytes of the packed target come from, or those of its key if
  /// that is short.
  SmallVector<Place, sizeof(StateKey)> bytes;
};

class Recipes {
public:
  /// Recipes need all visible names to take one byte, as this many of each kind
  /// do.
  static constexpr uint32_t shortNames = 32;
  /// A recipe costs as much as a step, so a rarer skeleton gets none.
  static constexpr uint8_t leastSightings = 3;

  explicit Recipes(Firing &firing);

  /// `source` is `state` as decoded, and must stay so until the next call.
  void select(StringRef state, const Soup &source);
  /// The target of `offer` alone, or with `receiver`, if there is a recipe.
  /// Valid until the next call.
  std::optional<Target> apply(Offer offer, std::optional<Offer> receiver,
                              ArrayRef<Name> received, uint64_t &work);

  /// Makes a *pattern*, which has a free name of its own for each visible one.
  static void generalize(Soup &soup);
  /// `name` is a visible name of a pattern, or a constant of the code. The
  /// names that are received follow those of the pattern.
  static Place placeOf(Name name) {
    return name.isFree() ? firstNamePlace + name.index() : name.bits();
  }
  Recipe derive(Soup pattern, Offer offer, std::optional<Offer> receiver,
                size_t receivedCount, Skeletons &table);
  /// Puts in the names of a source.
  void load(StringRef names) { llvm::copy(names, &values[firstNamePlace]); }
  /// Gives the packed target, which is valid until the next call.
  Target fill(const Recipe &recipe);

  static constexpr Place firstNamePlace = 0x100;
  /// Each byte stands at its own position. Then come the names of the source,
  /// and those received.
  std::array<uint8_t, firstNamePlace + Skeletons::longest + shortNames> values;

private:
  static constexpr size_t mostSkeletonBytes = 3 << 20,
                          mostRecipeBytes = 8 << 20;

  bool isResting();

  Firing &firing;
  Canonicalizer canonicalizer;

  struct Cache {
    Skeletons skeletons{mostSkeletonBytes};
    std::vector<uint8_t> sightings;
    llvm::DenseMap<std::pair<uint32_t, uint64_t>, Recipe> recipes;
    size_t recipeBytes = 0;
  } cache;
  int64_t statesOnTrial = 0, usesOnTrial = 0;

  /// Null while recipes are not worth it for the state in hand.
  const Soup *source = nullptr;
  uint32_t skeleton = 0, visibleCount = 0;

  Encoder encoder;
  SmallVector<char, 0> packed;
  std::string unpacked;
  SmallVector<Name, 0> freeNames;
};

} // namespace rtmpi::sem

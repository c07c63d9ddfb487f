// Applies the laws of `--garbage=drop` to a state. Each of them preserves
// strong bisimilarity, and its own file says why.

#pragma once

#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Code/Program.h"

#include "llvm/ADT/BitVector.h"

namespace rtmpi::sem {

/// How often each law has changed a state.
struct LawCounts {
  /// A component that can never act again was dropped.
  uint64_t dead = 0;
  /// `!P | P` became `!P`, where P is a sum of prefixes, or anything else.
  uint64_t absorbedChoice = 0, absorbedCopy = 0;
  /// `!P | !P` became `!P`, for the same two kinds of P.
  uint64_t mergedChoice = 0, mergedCopy = 0;
  /// `!!P` became `!P`.
  uint64_t flattened = 0;
  /// `!(P | Q)` became `!P | !Q`.
  uint64_t distributed = 0;

  bool operator==(const LawCounts &) const = default;
};

class Collector {
public:
  Collector(const Program &program, const SlotUses &slotUses);
  ~Collector();

  /// Equal atoms must have been merged. The atoms before `firstNew` are those
  /// of a state that has been collected.
  void collect(Soup &soup, size_t firstNew);

  LawCounts counts;
  /// This is set when the outcome may depend on which visible names are equal.
  bool hasComparedVisibleNames = false;

private:
  /// Splits each replication from the atom `first` on into parts that share no
  /// local name. Returns whether it has changed anything.
  bool distribute(Soup &soup, size_t first);
  /// Replications must have been distributed, and equal atoms merged.
  void absorb(Soup &soup);
  void absorbChoices(Soup &soup);
  void absorbInTrees(Soup &soup);
  void absorbCopies(Soup &soup, ArrayRef<uint32_t> atoms);
  std::string keyOf(const Soup &soup, ArrayRef<uint32_t> atoms,
                    const llvm::BitVector &isShared, Name unfolded = {});

  struct DeadComponents;
  std::unique_ptr<DeadComponents> deadComponents;
  const bool replicates;
  SmallVector<Atom, 0> replicated;
  Soup part;
  Canonicalizer canonicalizer;
};

} // namespace rtmpi::sem

// What the lowering knows of the source's terms before it starts, and the bound
// on its work.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"
#include "Support/PlaceFinder.h"

#include <string>
#include <vector>

namespace rtmpi::linear {

/// Counts work rather than time, so that it fails alike on every machine.
struct Budget {
  /// Returns whether the work may go on.
  bool spend(uint64_t work) {
    spent += work;
    return !isSpent();
  }
  bool isSpent() const { return spent > 200'000'000 || tooDeep.isValid(); }

  uint64_t spent = 0;
  /// The term at which sums, matches and compositions nested too deeply.
  pi::TermId tooDeep;
};

class Terms {
public:
  Terms(const pi::Module &module, const Diagnostics &diagnostics,
        Budget &budget);

  /// Leaves out the constants.
  ArrayRef<pi::NameId> freeNames(pi::TermId term) const { return free[term]; }
  /// Whether a component that went from one term to the other may come back.
  bool mayReturn(pi::TermId from, pi::TermId to) const {
    return cycleOf[from.index()] == cycleOf[to.index()];
  }
  /// The name of the definition in which the term stands, or `Init`.
  std::string ownerName(pi::TermId term) const;
  /// Such as `at_Cell`, or `at_Cell_o` for a prefix on `o` further inside.
  std::string pointName(pi::TermId term) const;
  /// Such as `o<x> (line 3)`.
  const std::string &describe(pi::TermId prefix);

  const pi::Module &module;

private:
  void findFreeNames(Budget &budget);
  void findCycles();
  std::string placeOf(SMLoc loc);

  const llvm::SourceMgr &sources;
  PlaceFinder places;
  IndexVector<pi::TermId, SmallVector<pi::NameId, 2>> free;
  IndexVector<pi::TermId, pi::DefinitionId> owner;
  IndexVector<pi::TermId, std::string> descriptions;
  std::vector<uint32_t> cycleOf;
};

} // namespace rtmpi::linear

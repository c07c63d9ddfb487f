// What the lowering knows of the source's terms before it starts.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Budget.h"
#include "Support/Diagnostics.h"
#include "Support/PlaceFinder.h"

#include <string>
#include <vector>

namespace rtmpi::linear {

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
  std::string placeOf(SMLoc loc);

  const llvm::SourceMgr &sources;
  PlaceFinder places;
  IndexVector<pi::TermId, SmallVector<pi::NameId, 2>> free;
  IndexVector<pi::TermId, pi::DefinitionId> owner;
  IndexVector<pi::TermId, std::string> descriptions;
  std::vector<uint32_t> cycleOf;
};

} // namespace rtmpi::linear

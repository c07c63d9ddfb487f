// A state space receives only the constants of its own source, and its pool. So
// the state spaces of equivalent models can differ in an input.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Compare/VerdictText.h"
#include "Support/Diagnostics.h"

#include "llvm/ADT/StringSet.h"

namespace rtmpi::driver {

/// The names that two sides have, as labels spell them.
class SideNames {
public:
  SideNames(const Artifact &left, const Artifact &right);

  /// Adds a note if `witness` receives a name that one side never has.
  void noteMissing(const equiv::Witness &witness, const Subject &subject,
                   Diagnostics &diagnostics) const;

private:
  std::array<llvm::StringSet<>, 2> names;
  std::array<bool, 2> isFile = {};
};

} // namespace rtmpi::driver

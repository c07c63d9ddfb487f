// One piece of source may give many terms: one for each instance of a family,
// or several for a rule of a machine. A message about it should come once.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/SMLoc.h"

namespace rtmpi {

class SeenPlaces {
public:
  /// Returns whether the place is new. All invalid locations are one place.
  bool insert(SMLoc loc) { return places.insert(loc.getPointer()).second; }

private:
  llvm::DenseSet<const char *> places;
};

} // namespace rtmpi

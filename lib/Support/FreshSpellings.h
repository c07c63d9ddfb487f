// Spellings for generated names, distinct from the user's and from each other.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/StringMap.h"

#include <string>

namespace rtmpi {

class FreshSpellings {
public:
  void reserve(StringRef spelling) { nextSuffix.try_emplace(spelling, 2); }

  /// `base` if that is still free, else the first free of `base_2`, `base_3`…
  std::string take(StringRef base) {
    std::string spelling = base.str();
    while (nextSuffix.count(spelling) != 0)
      spelling = (base + "_" + Twine(nextSuffix[base]++)).str();
    reserve(spelling);
    return spelling;
  }

private:
  llvm::StringMap<unsigned> nextSuffix;
};

} // namespace rtmpi

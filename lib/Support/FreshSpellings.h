// Spellings for generated names, distinct from the user's and from each other.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

#include <string>

namespace rtmpi {

using IsTaken = llvm::function_ref<bool(const std::string &)>;

/// `spelling` with as few primes as make it free.
inline std::string withPrimes(std::string spelling, IsTaken isTaken) {
  while (isTaken(spelling))
    spelling += '\'';
  return spelling;
}

/// `stem` with the first number after `last` that makes it free. That number
/// becomes `last`.
inline std::string withNumber(const Twine &stem, unsigned &last,
                              IsTaken isTaken) {
  for (;;)
    if (std::string spelling = (stem + Twine(++last)).str(); !isTaken(spelling))
      return spelling;
}

class FreshSpellings {
public:
  /// Returns whether `spelling` was still free.
  bool reserve(StringRef spelling) {
    return lastNumber.try_emplace(spelling).second;
  }

  /// `base` if that is still free, else the first free of `base_2`, `base_3`…
  std::string take(StringRef base) { return vary(base, "_", 1); }
  /// Does the same with `x1`, `x2`…, as people vary a name. A digit gets a gap,
  /// since `x12` would not read as a variant of `x1`.
  std::string takeShort(StringRef base) {
    return vary(base, !base.empty() && llvm::isDigit(base.back()) ? "_" : "",
                0);
  }

private:
  std::string vary(StringRef base, StringRef gap, unsigned skipped) {
    if (reserve(base))
      return base.str();
    unsigned &last = lastNumber[base];
    last = std::max(last, skipped);
    return withNumber(base + gap, last,
                      [&](StringRef spelling) { return !reserve(spelling); });
  }

  /// The keys are the spellings that are taken.
  llvm::StringMap<unsigned> lastNumber;
};

} // namespace rtmpi

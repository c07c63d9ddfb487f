// Says whether a word may stand where it does. The check of a statement and its
// expansion both ask, since only the latter knows what `x[k]` spells.

#pragma once

#include "Frontend/Process/TermBuilder.h"

#include <string>

namespace rtmpi::frontend {

struct Place {
  /// Each admits less than the one before.
  enum Need : uint8_t { AnyName, AnyValue, Integer };

  Place with(Need other) const { return {other, isInBrackets}; }

  Need need;
  bool isInBrackets = false;
};

/// Gives the error, or an empty text. An index variable may stand anywhere.
std::string explainMisfit(StringRef spelling, bool isQuoted, Binding binding,
                          Place place);

} // namespace rtmpi::frontend

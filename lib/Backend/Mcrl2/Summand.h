// A rule as summands of a linear process.

#pragma once

#include "Backend/Mcrl2/Signature.h"

namespace rtmpi::mcrl2 {

/// `sum SUM: Name . (TRIGGER && CONDITION) -> LABEL
///    . Machine(state = TARGET, ASSIGNMENTS)`
struct Summand {
  std::string comment;
  std::string source, target, trigger;
  /// `condition` and `assignments` start with their separators.
  std::string sum, condition, assignments;
  LabelText label;
};

/// One, unless a variable is a plain action, or there are no names for
/// variables.
std::vector<Summand> summandsOf(const rtm::Rule &rule, Signature &signature);

/// If there are too many `summands` for mcrl22lps, lets their rules share
/// fewer, and writes the functions that those need. Sharing.cpp has this.
void shareSummands(std::vector<Summand> &summands, Signature &signature,
                   raw_ostream &out);

} // namespace rtmpi::mcrl2

// A rule as summands of a linear process.

#pragma once

#include "Backend/Mcrl2/Signature.h"

namespace rtmpi::mcrl2 {

/// `sum SUM: Name . (TRIGGER && CONDITION) -> ACTION ARGUMENTS
///    . Machine(state = TARGET, ASSIGNMENTS)`
struct Summand {
  std::string comment;
  std::string source, target, trigger;
  /// `condition` and `assignments` start with their separators.
  std::string sum, condition, action, arguments, assignments;
  /// Such as `: Name # Fresh`; empty if there are no arguments.
  std::string sorts;
};

/// One, unless a variable is a plain action, or there are no names for
/// variables.
std::vector<Summand> summandsOf(const rtm::Rule &rule,
                                const Signature &signature);

} // namespace rtmpi::mcrl2

// Equivalence classes and quotients of finite transition systems. Labels are
// told apart by number alone.

#pragma once

#include "Equivalence/Equivalence.h"
#include "IR/Lts/Lts.h"
#include "Support/Limits.h"

namespace rtmpi::equiv {

/// The class of each state, reachable or not, numbered from 0 without gaps.
/// `truncated` is a label like any other. Fails only with a `LimitError`.
Expected<std::vector<uint32_t>> findClasses(const lts::Lts &system,
                                            Equivalence equivalence,
                                            const Limits &limits);

struct Quotient {
  lts::Lts lts;
  /// For each state, one of those of the original that it stands for.
  std::vector<lts::StateId> representatives;
};

/// An equivalent system with the least number of states, numbered breadth
/// first. A state with a `truncated` self-loop is merged only with those that
/// are equivalent to it whatever its unknown steps are.
Expected<Quotient> reduce(const lts::Lts &system, Equivalence equivalence,
                          const Limits &limits);

} // namespace rtmpi::equiv

// Equivalence classes and quotients of finite transition systems. Labels are
// told apart by number alone.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Equivalence/Refinement/Refiner.h"
#include "IR/Lts/Lts.h"
#include "Support/Limits.h"

namespace rtmpi::equiv {

struct Collapsed {
  refinement::Graph graph;
  /// Maps each state of a system to its state in `graph`.
  std::vector<uint32_t> image;
};

/// Makes one state of each silent cycle, unless the equivalence is strong. Each
/// `truncated` self-loop gets a label of its own, past those of the system.
Collapsed collapse(const lts::Lts &system, Equivalence equivalence);

/// The class of each state, numbered from 0 without gaps. Unless the
/// equivalence is strong, the graph must be ranked. Fails only with a
/// `LimitError`.
Expected<std::vector<uint32_t>> findClasses(const refinement::Graph &graph,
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

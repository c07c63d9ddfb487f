// Turns a path through the product into a run with names, and says which part
// of the formula decides at its end.

#pragma once

#include "Logic/Checker.h"
#include "Logic/Solver.h"

namespace rtmpi::logic {

struct Explanation {
  /// It is missing if the path enters no modality.
  std::optional<sem::Outline> outline;
  std::optional<Reason> reason;
  /// False if the path is no run of the graph, as it has an aliased link.
  bool isRun = true;
};

/// Names that are no constants are called `n1`, `n2`, … as actions show them.
/// The constants of a file are escaped, and are given back as a source has
/// them.
Explanation explain(const Evidence &evidence, Product &product,
                    const sem::GrowingGraph &explored, bool isFile);

} // namespace rtmpi::logic

// Searches a system for a state without steps, by the number of visible actions
// that lead to it. So the first deadlock that it meets has a shortest trace.
//
// A layer (Agenda.h) can be huge or endless: a closed system has only one. So
// an eighth of the work goes to *dives*, which are random walks that store no
// state. A deadlock that a dive finds in the current layer ends the search. One
// in a later layer is kept, in case a limit comes before that layer does.

#pragma once

#include "Semantics/Simulation/Simulator.h"

namespace rtmpi::sem {

struct StuckPath {
  /// The position of each step among those of its source. A machine runs
  /// through its lone silent steps at the start, and after each of these.
  std::vector<uint32_t> steps;
  uint32_t visibleCount = 0;
  /// The limit that kept the search from ruling out a shorter trace, if any.
  std::optional<std::string> doubt = {};
  /// The size in bytes of all the steps that the search found.
  uint64_t work = 0;
};

Expected<std::optional<StuckPath>> searchForDeadlock(Simulator &simulator);

} // namespace rtmpi::sem

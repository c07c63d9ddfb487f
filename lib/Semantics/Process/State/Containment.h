// Decides whether one process state is another in parallel with more.

#pragma once

#include "Semantics/Process/State/Soup.h"
#include "Support/Budget.h"

namespace rtmpi::sem {

/// Looks for a one-to-one renaming, keeping free names free and private ones
/// private, under which `part` is a part of `whole`. If there is one,
/// takes `part` out of `whole` and returns true. The search backtracks, and
/// gives up when `budget` is spent.
bool subtract(const Soup &part, Soup &whole, Budget &budget);

} // namespace rtmpi::sem

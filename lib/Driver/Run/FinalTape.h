// `rtmpi run --final-tape`.

#pragma once

#include "IR/Classical/ClassicalOrigin.h"
#include "Semantics/Simulation/Simulator.h"
#include "Support/Diagnostics.h"

namespace rtmpi::driver {

/// Performs `actions`, lets the classical machine halt, and writes its tape as
/// one line.
Error writeFinalTape(sem::Simulator &simulator, const classical::Origin &origin,
                     const trace::Trace &actions, raw_ostream &out,
                     Diagnostics &diagnostics);

} // namespace rtmpi::driver

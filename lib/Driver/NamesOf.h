// Lets a process or a machine receive the constants of a state space.

#pragma once

#include "Driver/Artifact.h"

namespace rtmpi::driver {

/// Adds the constants that `file` receives to `model`, as `--names-of` would.
void addReceivedConstants(Artifact &model, const lts::Lts &file);

} // namespace rtmpi::driver

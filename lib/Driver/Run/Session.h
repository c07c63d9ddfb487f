// The interactive mode of `rtmpi run`.

#pragma once

#include "Driver/Run/Transcript.h"
#include "Semantics/Simulation/Menu.h"
#include "Support/Diagnostics.h"

namespace rtmpi::driver {

/// Takes commands from standard input until it ends. Unless that is a terminal,
/// the first one that fails ends the session, as the rest rely on it.
Error interact(Transcript &transcript, Diagnostics &diagnostics);

/// Reports that `action` cannot be performed, and what can.
Error refuseAction(const trace::Action &action, const Twine &which,
                   ArrayRef<sem::MenuEntry> possible, Diagnostics &diagnostics);

} // namespace rtmpi::driver

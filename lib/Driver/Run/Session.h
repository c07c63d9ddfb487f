// The interactive mode of `rtmpi run`.

#pragma once

#include "Driver/Run/Transcript.h"
#include "Semantics/Simulation/Menu.h"
#include "Support/Diagnostics.h"

namespace rtmpi::driver {

/// Takes commands from standard input until it ends. Unless that is a terminal,
/// the first one that fails ends the session, as the rest rely on it.
Error interact(Transcript &transcript, Diagnostics &diagnostics);

/// The next line, as a source of the diagnostics; nothing at the input's end.
std::optional<StringRef> askLine(const Twine &prompt, raw_ostream &out,
                                 Diagnostics &diagnostics);
bool isNumber(StringRef text);
/// The position of the choice that `text` numbers, among `count`.
Expected<size_t> readChoice(StringRef text, size_t count);

/// Unless `search` found `actions` possible, reports where in `whole` it ended.
Error judgeReplay(const sem::Replay &search, Expected<bool> isPossible,
                  ArrayRef<trace::Action> actions, StringRef whole,
                  sem::Simulator &simulator, Diagnostics &diagnostics);

} // namespace rtmpi::driver

// Reads what the user types during a run.

#pragma once

#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi::driver {

/// The next line, as a source of the diagnostics; nothing at the input's end.
std::optional<StringRef> askLine(const Twine &prompt, raw_ostream &out,
                                 Diagnostics &diagnostics);
bool isNumber(StringRef text);
/// The position of the choice that `text` numbers, among `count`.
Expected<size_t> readChoice(StringRef text, size_t count);

} // namespace rtmpi::driver

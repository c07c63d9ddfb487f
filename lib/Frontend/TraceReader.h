// Text → trace. `text` must come from `Diagnostics::addSource`.

#pragma once

#include "IR/Trace.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// Labels as in a machine's table, but without variables, one after another.
std::optional<trace::Trace> readTrace(StringRef text, Diagnostics &diagnostics);

/// Names with commas between them.
std::optional<std::vector<std::string>> readNames(StringRef text,
                                                  Diagnostics &diagnostics);

} // namespace rtmpi

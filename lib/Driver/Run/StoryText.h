// A story as a trace, whose comments let `run` take the very same steps.

#pragma once

#include "IR/Trace/Story.h"

namespace rtmpi::driver {

void writeStory(const trace::Story &story, raw_ostream &out);

/// Reads the comment that `writeStory` put after an action.
trace::Deed readDeed(StringRef comment);

} // namespace rtmpi::driver

// Turns a process into a linear process that mirrors its source, without
// exploring it. See docs/reference/structural.md.

#pragma once

#include "IR/Linear/LinearProcess.h"
#include "IR/Pi/Pi.h"

#include "llvm/Support/Error.h"

#include <optional>

namespace rtmpi {

struct LinearOptions {
  unsigned poolSize = 1;
  /// How many copies of a component that multiplies may be live at once.
  std::optional<unsigned> copies;
};

/// The result is strongly bisimilar to the state space of `module` with that
/// pool and with garbage kept, unless it can reach `truncated`. It is an error
/// if components multiply and `copies` is missing, and a `LimitError` if the
/// result is too large.
Expected<linear::Process> lowerToLinear(const pi::Module &module,
                                        const LinearOptions &options,
                                        Diagnostics &diagnostics);

} // namespace rtmpi

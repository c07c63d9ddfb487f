// Lowers a process to the calculus of Luttik and Yang: monadic, with
// prefix-guarded sums and replication, and without definitions or matches.

#pragma once

#include "IR/Pi.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

std::optional<pi::Module> lowerToCore(const pi::Module &process,
                                      Diagnostics &diagnostics);

/// A prefix whose labels lowering may change; invalid if it keeps them all.
/// `process` is one that it accepts.
pi::TermId findVisibleTuple(const pi::Module &process);

} // namespace rtmpi

// Makes actions of a process or a machine silent, for all names.

#pragma once

#include "Semantics/System.h"

namespace rtmpi::sem {

/// Whether `word` stands for some actions: it is a constant, which stands for
/// the actions on that channel, a label of constants, `send` or `recv`.
bool namesActions(StringRef word, const Universe &universe);

/// The actions that `words` stand for become silent steps. A name that such an
/// action brings in is then chosen silently.
std::unique_ptr<System> hideActions(std::unique_ptr<System> system,
                                    ArrayRef<std::string> words);

} // namespace rtmpi::sem

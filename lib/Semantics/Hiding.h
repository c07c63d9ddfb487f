// Makes actions of a process or a machine silent, for all names.

#pragma once

#include "Semantics/System.h"

#include <functional>

namespace rtmpi::sem {

/// Before a constant as labels spell it, this makes a word that stands for that
/// channel alone. No command line can hold it.
constexpr char channelMark = '\0';

/// Gives a test for the actions that `words` stand for, or null if there are
/// none. A word is a constant, which stands for the actions on that channel, a
/// label of constants, `send` or `recv`. A name that a hidden action brings in
/// is chosen silently.
std::function<bool(const Action &)> matchActions(ArrayRef<std::string> words,
                                                 const Universe &universe);

} // namespace rtmpi::sem

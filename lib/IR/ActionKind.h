// What processes, machines and their steps have in common.

#pragma once

#include <cstdint>

namespace rtmpi {

/// A plain action `a` is the input of no names.
enum class ActionKind : uint8_t { Tau, Input, Output };

} // namespace rtmpi

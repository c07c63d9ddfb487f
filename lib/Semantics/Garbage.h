// Whether a search of a process drops what can never act again.

#pragma once

#include "Support/LLVM.h"

#include <cstdint>

namespace rtmpi::sem {

/// `Drop` removes dead components and applies the laws of replication, which
/// gives a strongly bisimilar system. Only Retry.h knows `Auto`. It asks for
/// `Trial`, which keeps garbage, and whose failure may choose `Drop`.
enum class Garbage : uint8_t { Auto, Keep, Drop, Trial };
constexpr StringRef garbageNames[] = {"auto", "keep", "drop"};

} // namespace rtmpi::sem

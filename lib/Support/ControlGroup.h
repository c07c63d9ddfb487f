// Linux kills a program whose control group, such as a container, outgrows its
// limit on memory.

#pragma once

#include <cstdint>
#include <optional>

namespace rtmpi {

/// The lowest limit, in bytes, of the program's group and those around it.
std::optional<uint64_t> findControlGroupLimit();

} // namespace rtmpi

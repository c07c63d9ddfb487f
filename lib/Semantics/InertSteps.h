// Whether a search stores the states that only lead on silently.

#pragma once

#include <cstdint>

namespace rtmpi::sem {

/// `Skip` runs through silent steps that decide nothing, and so gives a system
/// that is divergence-preserving branching bisimilar. For a machine those are
/// its lone silent steps; for a process, its confluent ones.
enum class InertSteps : uint8_t { Keep, Skip };

} // namespace rtmpi::sem

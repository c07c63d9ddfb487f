// Whether a search stores the states that only lead on silently.

#pragma once

#include <cstdint>

namespace rtmpi::sem {

/// `Skip` runs through silent steps that decide nothing, and so gives a system
/// that is divergence-preserving branching bisimilar. For a machine those are
/// its lone silent steps; for a process, its confluent ones.
///
/// What a translation writes depends on exactly where `Skip` stops, so that may
/// never change. `SkipFreely` is for searches that give only a verdict. It is
/// faster on a process, and may stop elsewhere.
enum class InertSteps : uint8_t { Keep, Skip, SkipFreely };

} // namespace rtmpi::sem

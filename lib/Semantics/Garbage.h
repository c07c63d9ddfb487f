// What a search may leave out: garbage, which can never act again, and the
// states that only lead on silently.

#pragma once

#include "Support/LLVM.h"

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

/// `Drop` removes dead components and applies the laws of replication, which
/// gives a strongly bisimilar system. Only Retry.h knows `Auto`. It asks for
/// `Trial`, which keeps garbage, and whose failure may choose `Drop`.
enum class Garbage : uint8_t { Auto, Keep, Drop, Trial };
constexpr StringRef garbageNames[] = {"auto", "keep", "drop"};

/// What a search knows about the limit that it has reached.
struct Setback {
  /// Whether it was proved endless, so that no higher limit would help.
  bool isInfinite = false;
  bool mayFitWithoutGarbage = false;
};

/// One try at a search. Retry.h decides whether another follows.
struct Attempt {
  Attempt(Garbage garbage = Garbage::Keep, Setback *setback = nullptr)
      : garbage(garbage), setback(setback) {}

  Garbage garbage;
  /// If set, the `Explorer` fills this in when it reaches a limit.
  Setback *setback;
};

} // namespace rtmpi::sem

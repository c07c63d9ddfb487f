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

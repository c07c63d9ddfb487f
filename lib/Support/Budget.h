// The work that an algorithm may still do. Counting work rather than time makes
// it give up at the same point on every computer. Bounds.h has the amounts.

#pragma once

#include <algorithm>
#include <cstdint>

namespace rtmpi {

class Budget {
public:
  /// By default it never runs out.
  explicit Budget(uint64_t work = UINT64_MAX) : workLeft(work) {}

  /// Returns whether any is left.
  bool spend(uint64_t work = 1) {
    workLeft -= std::min(workLeft, work);
    return !isSpent();
  }
  /// Gives up early, for a reason that the caller keeps.
  void exhaust() { workLeft = 0; }

  bool isSpent() const { return workLeft == 0; }
  uint64_t left() const { return workLeft; }

private:
  uint64_t workLeft;
};

} // namespace rtmpi

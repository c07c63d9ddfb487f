// Turns a vector into a sorted set.

#pragma once

#include <algorithm>

namespace rtmpi {

template <typename Vector>
void sortUnique(Vector &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

} // namespace rtmpi

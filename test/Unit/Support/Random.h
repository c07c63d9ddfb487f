// Random choices that are the same on every platform.
//
// The standard fixes the output of std::mt19937 but not that of its
// distributions, nor the order in which operands are evaluated. So draw with
// plain arithmetic, and put random text together with `concat`.

#pragma once

#include <random>
#include <string>
#include <vector>

namespace rtmpi::test {

class Random {
public:
  explicit Random(uint32_t seed) : engine(seed) {}

  unsigned below(size_t limit) { return engine() % limit; }
  /// Includes both ends.
  unsigned between(unsigned low, unsigned high) {
    return low + below(high - low + 1);
  }
  bool percent(unsigned chance) { return below(100) < chance; }

  template <typename T>
  T pick(const std::vector<T> &items) {
    return items[below(items.size())];
  }

  template <typename T>
  void shuffle(std::vector<T> &items) {
    for (size_t size = items.size(); size > 1; --size)
      std::swap(items[size - 1], items[below(size)]);
  }

private:
  std::mt19937 engine;
};

/// A braced list is evaluated from left to right.
inline std::string concat(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string &part : parts)
    text += part;
  return text;
}

} // namespace rtmpi::test

// Arrays for millions of plain values.

#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace rtmpi {

struct BlockDeleter {
  void operator()(void *block) const { ::operator delete(block, alignment); }

  std::align_val_t alignment{};
};

template <typename T>
using Block = std::unique_ptr<T[], BlockDeleter>;

/// The bytes start a cache line, and are not initialised. Unless memory is
/// scarce, a large block asks for large pages: they are far quicker to get, and
/// reading them at random seldom misses the TLB.
Block<std::byte> allocateBytes(size_t count);

template <typename T>
Block<T> allocateBlock(size_t count) {
  static_assert(std::is_trivially_copyable_v<T>);
  Block<std::byte> bytes = allocateBytes(count * sizeof(T));
  return {reinterpret_cast<T *>(bytes.release()), bytes.get_deleter()};
}

/// Holds up to 2^32 values, in blocks that double in size. A value never moves,
/// so one thread may read those that it knows of while another appends.
template <typename T>
class BlockArray {
public:
  const T &operator[](size_t position) const { return *placeOf(position); }
  size_t size() const { return count; }

  void append(const T &value) {
    if (size_t shifted = count + firstSize; (shifted & (shifted - 1)) == 0)
      blocks[blockOf(shifted)] = allocateBlock<T>(shifted);
    *placeOf(count++) = value;
  }

private:
  static constexpr size_t firstSize = 64;

  static unsigned blockOf(size_t shifted) {
    return 63 ^ __builtin_clzll(shifted);
  }
  T *placeOf(size_t position) const {
    size_t shifted = position + firstSize;
    unsigned block = blockOf(shifted);
    return &blocks[block][shifted ^ size_t{1} << block];
  }

  /// Block n has 2^n values. The first few are missing, which keeps `count` off
  /// the cache lines that readers need.
  size_t count = 0;
  std::array<Block<T>, 33> blocks;
};

} // namespace rtmpi

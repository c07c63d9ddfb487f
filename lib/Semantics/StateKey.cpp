#include "Semantics/StateKey.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// Reads at most eight bytes, with loads that may overlap instead of a loop.
static uint64_t wordOf(const uint8_t *bytes, size_t count) {
  using llvm::support::endian::read32le;
  if (count >= 4)
    return read32le(bytes) | uint64_t{read32le(bytes + count - 4)}
                                 << 8 * (count - 4);
  auto byteAt = [&](size_t i) { return uint64_t{bytes[i]} << 8 * i; };
  return count == 0 ? 0 : byteAt(0) | byteAt(count / 2) | byteAt(count - 1);
}

StateKey::StateKey(StringRef bytes) {
  const uint8_t *first = bytes.bytes_begin();
  uint64_t length = bytes.size();
  if (length <= longestShort) {
    low = wordOf(first, std::min<size_t>(length, 8));
    high = length << 56 | (length > 8 ? wordOf(first + 8, length - 8) : 0);
    return;
  }
  if (length > INT32_MAX)
    llvm::report_bad_alloc_error("a state is too long");
  low = reinterpret_cast<uintptr_t>(first);
  high = uint64_t{1} << 63 | length << 32 |
         static_cast<uint32_t>(llvm::hash_value(bytes));
}

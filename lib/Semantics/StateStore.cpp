#include "Semantics/StateStore.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/LEB128.h"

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

std::optional<uint32_t> StateStore::find(StringRef bytes) const {
  StateKey key(bytes);
  uint32_t slot = slotOf(key, key.hash());
  return slot == 0 ? std::nullopt : std::optional((slot & mask) - 1);
}

void StateStore::append(const StateKey &key, size_t length) {
  keys.append(key.isShort() ? key
                            : key.movedTo(reinterpret_cast<uintptr_t>(
                                  key.bytes().copy(longStrings).data())));
  chargedBytes += length + (length < 0x80 ? 1 : llvm::getULEB128Size(length));
  if (size_t slotCount = size_t{mask} + 1;
      size() * 4 > slotCount * 3 && mask != UINT32_MAX)
    makeTable(2 * slotCount);
}

/// The keys give their hashes, so the old table can go before the new comes.
void StateStore::makeTable(size_t slotCount) {
  table.reset();
  table = allocateBlock<uint32_t>(slotCount);
  std::fill_n(table.get(), slotCount, 0);
  mask = slotCount - 1;
  if (size() == 0)
    return;
  // The slots of the next few keys are fetched while this one is placed.
  std::array<uint32_t, 32> hashes{};
  for (size_t next = 0; next < size() + hashes.size(); ++next) {
    uint32_t &hash = hashes[next % hashes.size()];
    if (next >= hashes.size())
      probe(hash, [](uint32_t) { return false; }) =
          (hash & ~mask) | (next - hashes.size() + 1);
    if (next < size())
      prefetchSlots(hash = keys[next].hash());
  }
}

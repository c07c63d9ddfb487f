#include "Semantics/StateStore.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/Support/LEB128.h"

using namespace rtmpi;
using namespace rtmpi::sem;

StateStore::StateStore() : table(64) {}

uint32_t StateStore::hashOf(StringRef bytes) {
  return static_cast<uint32_t>(llvm::hash_value(bytes));
}

std::pair<uint32_t, bool> StateStore::intern(StringRef bytes, uint32_t hash) {
  size_t mask = table.size() - 1;
  size_t position = hash & mask;
  for (; !table[position].isEmpty(); position = (position + 1) & mask) {
    Slot slot = table[position];
    if (slot.hash == hash && (*this)[slot.id] == bytes)
      return {slot.id, false};
  }
  uint32_t id = append(bytes);
  table[position] = {hash, id};
  if (size() * 4 > table.size() * 3)
    growTable();
  return {id, true};
}

StringRef StateStore::operator[](uint32_t id) const {
  unsigned prefix = 0;
  size_t length = llvm::decodeULEB128(strings[id], &prefix);
  return {reinterpret_cast<const char *>(strings[id] + prefix), length};
}

size_t StateStore::memoryUsed() const {
  return arena.getBytesAllocated() + table.size() * sizeof(Slot) +
         strings.size() * sizeof(const uint8_t *);
}

uint32_t StateStore::append(StringRef bytes) {
  auto *copy = arena.Allocate<uint8_t>(llvm::getULEB128Size(bytes.size()) +
                                       bytes.size());
  std::copy(bytes.bytes_begin(), bytes.bytes_end(),
            copy + llvm::encodeULEB128(bytes.size(), copy));
  strings.push_back(copy);
  return strings.size() - 1;
}

void StateStore::growTable() {
  std::vector<Slot> old = std::move(table);
  table.assign(old.size() * 2, Slot());
  size_t mask = table.size() - 1;
  for (Slot slot : old) {
    if (slot.isEmpty())
      continue;
    size_t position = slot.hash & mask;
    while (!table[position].isEmpty())
      position = (position + 1) & mask;
    table[position] = slot;
  }
}

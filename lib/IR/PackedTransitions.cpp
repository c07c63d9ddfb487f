#include "IR/PackedTransitions.h"

using namespace rtmpi;
using namespace rtmpi::lts;

void PackedTransitions::addState(ArrayRef<Transition> outgoing) {
  constexpr size_t chunkSize = 1 << 18, bytesPerNumber = 5;
  size_t mostBytes = (1 + 2 * outgoing.size()) * bytesPerNumber;
  if (chunks.empty() ||
      chunks.back().capacity() - chunks.back().size() < mostBytes)
    chunks.emplace_back().reserve(std::max(chunkSize, mostBytes));

  std::vector<uint8_t> &chunk = chunks.back();
  size_t start = chunk.size();
  chunk.resize(start + mostBytes);
  uint8_t *next = &chunk[start];
  next += llvm::encodeSLEB128(static_cast<int64_t>(outgoing.size()), next);
  for (auto [from, label, to] : outgoing) {
    next += llvm::encodeSLEB128(label.index(), next);
    next += llvm::encodeSLEB128(int64_t{to.index()} - from.index(), next);
  }
  chunk.resize(next - chunk.data());
  count += outgoing.size();
  byteCount += chunk.size() - start;
}

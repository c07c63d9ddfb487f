#include "Support/BlockArray.h"

#include <sys/mman.h>

using namespace rtmpi;

void BlockDeleter::operator()(void *block) const {
  ::operator delete(block, alignment);
}

Block<std::byte> rtmpi::allocateBytes(size_t count) {
  constexpr size_t cacheLine = 64, largePage = 2 << 20;
  std::align_val_t alignment{count < largePage ? cacheLine : largePage};
  void *block = ::operator new(count, alignment);
#ifdef MADV_HUGEPAGE
  if (count >= largePage)
    ::madvise(block, count, MADV_HUGEPAGE);
#endif
  return {static_cast<std::byte *>(block), {alignment}};
}

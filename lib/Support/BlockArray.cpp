#include "Support/BlockArray.h"

#include "Support/Limits.h"

#include <sys/mman.h>

using namespace rtmpi;

Block<std::byte> rtmpi::allocateBytes(size_t count) {
  constexpr size_t cacheLine = 64, largePage = 2 << 20;
  // A large page is resident as a whole, however little of it is in use.
  bool isLarge = count >= largePage && !isMemoryScarce();
  std::align_val_t alignment{isLarge ? largePage : cacheLine};
  void *block = ::operator new(count, alignment);
#ifdef MADV_HUGEPAGE
  if (isLarge)
    ::madvise(block, count, MADV_HUGEPAGE);
#endif
  return {static_cast<std::byte *>(block), {alignment}};
}

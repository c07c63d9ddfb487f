#include "Support/MemoryCap.h"

#include <atomic>
#include <pthread.h>
#include <sys/resource.h>

using namespace rtmpi;

/// The code and the main stack, which RLIMIT_DATA does not count.
static constexpr uint64_t uncountedMiB = 10;

/// Zero while there is no cap.
static rlim_t capBytes = 0;
static std::atomic<bool> isReserveOpen = false;

static rlim_t currentLimit(int resource) {
  rlimit limit{};
  ::getrlimit(resource, &limit);
  return limit.rlim_cur;
}

static bool setDataLimit(rlim_t bytes) {
  rlimit limit{};
  ::getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = bytes;
  return ::setrlimit(RLIMIT_DATA, &limit) == 0;
}

/// A thread's stack counts in full, and is by default as large as `ulimit -s`.
static void shrinkThreadStacks() {
#ifdef __GLIBC__
  pthread_attr_t attributes;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, 2 << 20);
  ::pthread_setattr_default_np(&attributes);
  ::pthread_attr_destroy(&attributes);
#endif
}

bool rtmpi::capMemory(const Limits &limits) {
  rlim_t bytes = (limits.capMiB() - uncountedMiB) << 20;
  if (currentLimit(RLIMIT_DATA) <= bytes || currentLimit(RLIMIT_AS) <= bytes)
    return false;
  capBytes = bytes;
  shrinkThreadStacks();
  closeMemoryReserve();
  return true;
}

bool rtmpi::openMemoryReserve() {
  return capBytes != 0 && !isReserveOpen.exchange(true) &&
         setDataLimit(capBytes);
}

bool rtmpi::isMemoryReserveOpen() {
  return isReserveOpen.load(std::memory_order_relaxed);
}

void rtmpi::closeMemoryReserve() {
  isReserveOpen = false;
  if (capBytes != 0)
    setDataLimit(capBytes - capBytes / 16);
}

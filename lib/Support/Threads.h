// Starts threads, and keeps signals from them.

#pragma once

#include "Support/LLVM.h"

#include <csignal>
#include <system_error>
#include <thread>
#include <vector>

namespace rtmpi {

/// Calls `task` with each number below `count`, all at once, and with 0 on this
/// thread. The other calls are left out if the system allows no more threads.
inline void runOnThreads(unsigned count,
                         llvm::function_ref<void(unsigned)> task) {
  std::vector<std::thread> others;
  try {
    for (unsigned number = 1; number < count; ++number)
      others.emplace_back(task, number);
  } catch (const std::system_error &) {
    // Those that have started will do.
  }
  task(0);
  for (std::thread &other : others)
    other.join();
}

/// Holds back this thread's signals for as long as it lives.
class SignalsDeferred {
public:
  SignalsDeferred() {
    sigset_t all;
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before);
  }
  ~SignalsDeferred() { ::pthread_sigmask(SIG_SETMASK, &before, nullptr); }

private:
  sigset_t before;
};

} // namespace rtmpi

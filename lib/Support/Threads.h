// Parts of a job that are prepared on several threads, and delivered in order.

#pragma once

#include "Support/LLVM.h"

#include <condition_variable>
#include <csignal>
#include <mutex>

namespace rtmpi {

/// Calls `task` with each number below `count`, all at once, and with 0 on this
/// thread. The other calls are left out if the system allows no more threads.
void runOnThreads(unsigned count, llvm::function_ref<void(unsigned)> task);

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

class Turns {
public:
  /// Gives 0, 1, 2 and so on. Each turn that is taken must be ended.
  size_t take();
  /// Waits until all earlier turns have ended.
  void await(size_t turn);
  /// Awaits the turn, and lets the next one begin.
  void end(size_t turn);

private:
  std::mutex mutex;
  std::condition_variable hasEnded;
  size_t taken = 0, ended = 0;
};

} // namespace rtmpi

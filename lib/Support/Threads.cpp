#include "Support/Threads.h"

#include <system_error>
#include <thread>
#include <vector>

using namespace rtmpi;

void rtmpi::runOnThreads(unsigned count,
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

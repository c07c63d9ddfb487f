#include "Passes/PiToRtm/Auto.h"

#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Universal/Universal.h"

using namespace rtmpi;

// Changing these changes which machine some processes get.
static constexpr uint64_t mostStates = 100'000, mostMemoryMiB = 256;
static constexpr uint64_t mostWork = 64 << 20;

Expected<rtm::Machine> rtmpi::compileAuto(const pi::Module &process,
                                          const Limits &limits,
                                          Diagnostics &diagnostics) {
  Limits budget = limits;
  budget.maxStates = std::min(limits.maxStates, mostStates);
  budget.maxMemoryMiB = std::min(limits.maxMemoryMiB, mostMemoryMiB);
  Expected<rtm::Machine> direct = compileDirect(process, budget, mostWork);
  if (direct) {
    diagnostics.note("compiled with --strategy=direct");
    return direct;
  }
  llvm::consumeError(direct.takeError());
  Expected<rtm::Machine> universal = compileUniversal(process, limits);
  if (universal)
    diagnostics.note("compiled with --strategy=universal, as direct did "
                     "not end within its budget");
  return universal;
}

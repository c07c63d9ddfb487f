#include "Passes/PiToRtm/Auto.h"

#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Universal/Universal.h"
#include "Support/MemoryCap.h"

using namespace rtmpi;

// Changing these changes which machine some processes get.
static constexpr uint64_t mostStates = 100'000, mostMemoryMiB = 256;
static constexpr uint64_t mostWork = 64 << 20;

/// Gives nothing if the limits are too tight.
static std::optional<rtm::Machine> tryDirect(const pi::Module &process,
                                             const Limits &limits,
                                             uint64_t work,
                                             Diagnostics &diagnostics) {
  Expected<rtm::Machine> direct = compileDirect(process, limits, work);
  if (llvm::errorToBool(direct.takeError()))
    return std::nullopt;
  diagnostics.note("compiled with --strategy=direct");
  return std::move(*direct);
}

Expected<rtm::Machine> rtmpi::compileAuto(const pi::Module &process,
                                          const Limits &limits,
                                          Diagnostics &diagnostics) {
  Limits budget = limits;
  budget.maxStates = std::min(limits.maxStates, mostStates);
  // A search takes up to twice what it counts, and must not reach the cap.
  budget.maxMemoryMiB =
      std::min({limits.maxMemoryMiB, limits.capMiB() / 2, mostMemoryMiB});
  if (auto direct = tryDirect(process, budget, mostWork, diagnostics))
    return std::move(*direct);
  // Where the cap strikes differs between machines, so it may not choose.
  if (isMemoryReserveOpen())
    return memoryLimitReached(limits);

  Expected<rtm::Machine> universal = compileUniversal(process, limits);
  if (universal) {
    diagnostics.note("compiled with --strategy=universal, as direct did "
                     "not end within its budget");
  } else if (auto direct =
                 tryDirect(process, limits, UINT64_MAX, diagnostics)) {
    llvm::consumeError(universal.takeError());
    return std::move(*direct);
  }
  return universal;
}

#include "Passes/PiToRtm/Auto.h"

#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Universal/Universal.h"
#include "Support/MemoryWatch.h"

#include <optional>

using namespace rtmpi;

// Changing these changes which machine some processes get.
static constexpr uint64_t mostStates = 100'000, mostMemoryMiB = 256;
static constexpr uint64_t mostWork = 64 << 20;

static constexpr const char *lessMemory = "--strategy=universal may need less";

/// Gives nothing if the budget is too small.
static std::optional<rtm::Machine> tryDirect(const pi::Module &process,
                                             const Limits &budget,
                                             Diagnostics &diagnostics) {
  LastNote advice(lessMemory);
  Expected<rtm::Machine> direct = compileDirect(process, budget, mostWork);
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
  budget.maxMemoryMiB = std::min(limits.maxMemoryMiB, mostMemoryMiB);
  if (auto direct = tryDirect(process, budget, diagnostics))
    return std::move(*direct);
  // That differs between machines, so it must not choose the output.
  if (hasMemoryRunLow())
    return withLimitNote(memoryLimitReached(limits), lessMemory);

  Expected<rtm::Machine> universal = compileUniversal(process, limits);
  if (universal) {
    diagnostics.note("compiled with --strategy=universal, as direct did "
                     "not end within its budget");
    return universal;
  }
  budget.maxStates = limits.maxStates;
  if (auto direct = tryDirect(process, budget, diagnostics)) {
    llvm::consumeError(universal.takeError());
    return std::move(*direct);
  }
  return withLimitNote(
      universal.takeError(),
      "direct did not end within its budget; --strategy=direct has none");
}

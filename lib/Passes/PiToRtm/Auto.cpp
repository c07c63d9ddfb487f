#include "Passes/PiToRtm/Auto.h"

#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Universal/Universal.h"
#include "Semantics/GrowthCheck.h"
#include "Support/MemoryWatch.h"

using namespace rtmpi;

// Changing these changes which machine some processes get.
static constexpr uint64_t mostStates = 100'000, mostMemoryMiB = 256;
/// The bytes of steps that the search for a direct machine may generate.
static constexpr uint64_t mostWork = 64 << 20;

static constexpr const char *lessMemory = "--strategy=universal may need less";
static constexpr const char *dropAdvice =
    "--garbage=drop would give a direct machine";

static Expected<rtm::Machine> tryDirect(const pi::Module &process,
                                        const Limits &budget,
                                        sem::Garbage garbage,
                                        Diagnostics &diagnostics) {
  LastNote advice(lessMemory);
  Expected<rtm::Machine> direct =
      compileDirect(process, budget, garbage, mostWork);
  if (direct)
    diagnostics.note("compiled with --strategy=direct");
  return direct;
}

static bool fitsWithoutGarbage(const pi::Module &process,
                               const Limits &budget) {
  return !llvm::errorToBool(
      compileDirect(process, budget, sem::Garbage::Drop, mostWork).takeError());
}

Expected<rtm::Machine> rtmpi::compileAuto(const pi::Module &process,
                                          const Limits &limits,
                                          sem::Garbage garbage,
                                          Diagnostics &diagnostics,
                                          bool &isDirect) {
  isDirect = true;
  if (garbage == sem::Garbage::Auto)
    garbage = sem::Garbage::Keep;
  Limits budget = limits;
  budget.maxStates = std::min(limits.maxStates, mostStates);
  budget.maxMemoryMiB = std::min(limits.maxMemoryMiB, mostMemoryMiB);
  Expected<rtm::Machine> direct =
      tryDirect(process, budget, garbage, diagnostics);
  if (direct)
    return direct;
  bool isInfinite = direct.errorIsA<sem::GrowthError>();
  bool holdsGarbage = direct.errorIsA<sem::GarbageError>();
  Error failure = llvm::handleErrors(
      direct.takeError(), [&](std::unique_ptr<sem::GarbageError> stop) {
        isInfinite = stop->isInfinite;
        return Error(std::move(stop));
      });
  std::string reason = llvm::toString(std::move(failure));
  if (!isInfinite)
    reason = "direct did not end within its budget";
  // Free memory differs between computers, so it must not choose the output.
  if (hasMemoryRunLow())
    return withLimitNote(memoryLimitReached(limits), lessMemory);

  bool fitsIfDropped = holdsGarbage && fitsWithoutGarbage(process, budget);
  // That trial only gives advice, so it must not end the translation.
  forgetLowMemory();

  Expected<rtm::Machine> universal = compileUniversal(process, limits);
  if (universal) {
    isDirect = false;
    diagnostics.note("compiled with --strategy=universal, as " + reason);
    if (fitsIfDropped)
      diagnostics.note(dropAdvice);
    return universal;
  }
  if (isInfinite && fitsIfDropped)
    return withLimitNote(universal.takeError(), dropAdvice);
  if (isInfinite)
    return withLimitNote(universal.takeError(),
                         "there is no direct machine either, as " + reason);
  budget.maxStates = limits.maxStates;
  direct = tryDirect(process, budget, garbage, diagnostics);
  if (!llvm::errorToBool(direct.takeError())) {
    llvm::consumeError(universal.takeError());
    return direct;
  }
  return withLimitNote(universal.takeError(),
                       reason + "; --strategy=direct has none");
}

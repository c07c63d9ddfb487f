
#include "Passes/PiToRtm/PiToRtm.h"
#include "Semantics/InputFilter.h"
#include "Semantics/Retry.h"
#include "Support/Wording.h"

using namespace rtmpi;
using sem::Garbage;

static constexpr const char *lessMemory = "--strategy=universal may need less";
static constexpr const char *dropAdvice =
    "--garbage=drop would give a direct machine";

Limits rtmpi::autoLimits(Limits limits) {
  limits.maxStates = std::min(limits.maxStates, bounds::autoStates);
  limits.maxMemoryMiB = std::min(limits.maxMemoryMiB, bounds::autoMemoryMiB);
  return limits;
}

/// Looks for a symbolic machine of at most a quarter of so many rules.
static std::string adviseSymbolic(const pi::Module &process, Limits limits,
                                  Garbage garbage, size_t ruleCount) {
  constexpr size_t leastRules = 50, factor = 4, workPerRule = 256;
  sem::Universe universe{ModelRef(process)};
  if (ruleCount < leastRules ||
      !sem::InputFilter::of(ModelRef(process), universe, {}))
    return "";
  limits.maxStates = std::min<uint64_t>(limits.maxStates, ruleCount / factor);
  Expected<rtm::Machine> symbolic = compileDirect(
      process, limits, garbage == Garbage::Drop ? garbage : Garbage::Keep,
      workPerRule * ruleCount / factor, NameHandling::Symbolic);
  if (llvm::errorToBool(symbolic.takeError()) ||
      symbolic->rules.size() > ruleCount / factor)
    return "";
  return "; --strategy=symbolic needs only " +
         counted(symbolic->rules.size(), "rule");
}

Expected<rtm::Machine> rtmpi::compileAuto(const pi::Module &process,
                                          const Limits &limits, Garbage garbage,
                                          Diagnostics &diagnostics,
                                          bool &isDirect) {
  Limits budget = autoLimits(limits);
  bool drops = garbage == Garbage::Drop;
  std::optional<rtm::Machine> direct;
  auto search = [&](sem::Attempt tried) {
    LastNote advice(lessMemory);
    auto machine = compileDirect(process, budget, tried, bounds::autoWork);
    // A second attempt only gives advice.
    if (machine && drops == (tried.garbage == Garbage::Drop))
      direct = std::move(*machine);
    return machine.takeError();
  };
  auto attempts = sem::attempt(drops ? garbage : Garbage::Auto, search);
  auto takeDirect = [&] {
    diagnostics.note(
        "compiled with --strategy=direct" +
        adviseSymbolic(process, budget, garbage, direct->rules.size()));
    isDirect = true;
    return std::move(*direct);
  };
  if (direct)
    return takeDirect();
  // Free memory differs between computers, so it must not choose the output.
  if (!attempts.hasRetried() && hasMemoryRunLow())
    return withLimitNote(memoryLimitReached(limits), lessMemory);
  forgetLowMemory();

  bool isInfinite = attempts.setback.isInfinite;
  std::string reason = isInfinite ? attempts.first->text
                                  : "direct did not end within its budget";
  Expected<rtm::Machine> universal = compileUniversal(process, limits);
  if (universal) {
    isDirect = false;
    diagnostics.note("compiled with --strategy=universal, as " + reason +
                     (isInfinite ? ""
                                 : adviseSymbolic(process, budget, garbage,
                                                  bounds::autoStates / 2)));
    if (attempts.fitsWithoutGarbage)
      diagnostics.note(dropAdvice);
    return universal;
  }
  if (isInfinite)
    return withLimitNote(universal.takeError(),
                         attempts.fitsWithoutGarbage
                             ? dropAdvice
                             : "there is no direct machine either, as " +
                                   reason);
  if (std::exchange(budget.maxStates, limits.maxStates) < limits.maxStates &&
      !llvm::errorToBool(search(drops ? garbage : Garbage::Keep))) {
    llvm::consumeError(universal.takeError());
    return takeDirect();
  }
  return withLimitNote(universal.takeError(),
                       reason + "; --strategy=direct has none");
}

#include "Semantics/Retry.h"

#include "Semantics/GrowthCheck.h"
#include "Semantics/StateStore.h"
#include "Semantics/System.h"
#include "Support/MemoryWatch.h"
#include "Support/Threads.h"

#include <atomic>

using namespace rtmpi;
using namespace rtmpi::sem;

char GarbageError::ID;

GarbageError::GarbageError(const LimitError &cause)
    : ErrorInfo(cause.text, cause.notes),
      isInfinite(cause.isA(GrowthError::classID())) {
  loc = cause.loc;
}

Error sem::blameGarbage(Error error) {
  return llvm::handleErrors(std::move(error), [](const LimitError &limit) {
    return llvm::make_error<GarbageError>(limit);
  });
}

Attempts sem::attempt(Garbage garbage, GarbageSearch search) {
  Attempts result;
  llvm::handleAllErrors(
      search(garbage == Garbage::Auto ? Garbage::Keep : garbage),
      [&](const GarbageError &stop) {
        result = {Attempts::StoppedOnGarbage, stop.isInfinite, stop};
      },
      [&](const LimitError &stop) {
        result = {Attempts::Stopped, stop.isA(GrowthError::classID()), stop};
      });
  // Low memory differs between computers, so it must not choose the output.
  if (result.outcome != Attempts::StoppedOnGarbage ||
      garbage != Garbage::Auto || hasMemoryRunLow())
    return result;
  result.outcome = Attempts::FinishedWithoutGarbage;
  llvm::handleAllErrors(search(Garbage::Drop), [&](const LimitError &stop) {
    result.outcome = Attempts::StoppedEitherWay;
    result.second = stop;
  });
  return result;
}

void sem::settleGarbage(Garbage &garbage, GarbageSearch search) {
  if (attempt(garbage, search).hasRetried())
    garbage = Garbage::Drop;
}

Error sem::searchWith(Garbage garbage, Diagnostics &diagnostics,
                      GarbageSearch search) {
  auto [outcome, isInfinite, first, second] = attempt(garbage, search);
  if (outcome == Attempts::Finished)
    return Error::success();
  std::string kept = "with --garbage=keep, " + first->text;
  if (outcome == Attempts::FinishedWithoutGarbage) {
    diagnostics.note("using --garbage=drop, which leaves out what can never "
                     "act again; " +
                     kept);
    return Error::success();
  }
  if (outcome == Attempts::StoppedOnGarbage)
    first->notes.emplace_back("--garbage=drop may give fewer states");
  if (second)
    second->notes.push_back("that is with --garbage=drop; " + kept);
  return llvm::make_error<LimitError>(second.value_or(*first));
}

bool sem::anyHoldsGarbage(System &system, const StateStore &states) {
  constexpr size_t statesPerTurn = 1 << 12;
  std::atomic<size_t> next = 0;
  std::atomic<bool> isFound = false;
  auto scan = [&](System &own) {
    while (!isFound && next < states.size()) {
      size_t first = next.fetch_add(statesPerTurn);
      size_t end = std::min(first + statesPerTurn, states.size());
      for (size_t id = first; id < end && !isFound; ++id)
        if (own.holdsGarbage(states[id]))
          isFound = true;
    }
  };
  std::vector<std::unique_ptr<System>> forks;
  size_t count = std::min<size_t>(system.limits.usableThreads(),
                                  states.size() / statesPerTurn);
  for (size_t i = 1; i < count; ++i)
    if (std::unique_ptr<System> own = system.fork(SIZE_MAX / 4))
      forks.push_back(std::move(own));
  runOnThreads(1 + forks.size(), [&](unsigned thread) {
    scan(thread == 0 ? system : *forks[thread - 1]);
  });
  return isFound;
}

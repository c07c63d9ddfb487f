#include "Semantics/Garbage.h"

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

Error sem::searchWith(Garbage garbage, Diagnostics &diagnostics,
                      llvm::function_ref<Error(Garbage)> search) {
  Error error = search(garbage == Garbage::Auto ? Garbage::Keep : garbage);
  if (!error.isA<GarbageError>())
    return error;
  // Low memory differs between machines, so it must not choose the output.
  if (garbage != Garbage::Auto || hasMemoryRunLow())
    return withLimitNote(std::move(error),
                         "--garbage=drop may give fewer states");
  std::string reason = llvm::toString(std::move(error));
  if (Error again = search(Garbage::Drop))
    return withLimitNote(std::move(again),
                         "that is with --garbage=drop; with --garbage=keep, " +
                             reason);
  diagnostics.note("using --garbage=drop, which leaves out what can never act "
                   "again; with --garbage=keep, " +
                   reason);
  return Error::success();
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

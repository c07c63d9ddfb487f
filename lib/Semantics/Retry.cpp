#include "Semantics/Retry.h"

#include "Semantics/GrowthCheck.h"
#include "Support/MemoryWatch.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

struct GarbageError : llvm::ErrorInfo<GarbageError, LimitError> {
  explicit GarbageError(const LimitError &cause)
      : ErrorInfo(cause.text, cause.notes),
        isInfinite(cause.isA(GrowthError::classID())) {
    loc = cause.loc;
  }

  bool isInfinite;

  static inline char ID; // NOLINT(readability-identifier-naming): LLVM's name
};

} // namespace

Error sem::blameGarbage(Error error) {
  return llvm::handleErrors(std::move(error), [](const LimitError &limit) {
    return llvm::make_error<GarbageError>(limit);
  });
}

Attempts sem::attempt(Garbage garbage, GarbageSearch search) {
  Attempts result;
  llvm::handleAllErrors(
      search(garbage == Garbage::Auto ? Garbage::Trial : garbage),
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

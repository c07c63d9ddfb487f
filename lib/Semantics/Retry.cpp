#include "Semantics/Retry.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static std::optional<LimitError> limitOf(Error error) {
  std::optional<LimitError> limit;
  llvm::handleAllErrors(std::move(error),
                        [&](const LimitError &stop) { limit = stop; });
  return limit;
}

Attempts sem::attempt(Garbage garbage, GarbageSearch search) {
  bool isAuto = garbage == Garbage::Auto;
  Setback setback;
  auto first = limitOf(search({isAuto ? Garbage::Trial : garbage, &setback}));
  if (!first)
    return {Attempts::Finished};
  if (!setback.mayFitWithoutGarbage)
    return {Attempts::Stopped, setback.isInfinite, first};
  // Low memory differs between computers, so it must not choose the output.
  if (!isAuto || hasMemoryRunLow())
    return {Attempts::StoppedOnGarbage, setback.isInfinite, first};
  auto second = limitOf(search(Garbage::Drop));
  return {second ? Attempts::StoppedEitherWay
                 : Attempts::FinishedWithoutGarbage,
          setback.isInfinite, first, second};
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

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
  Attempts made;
  made.first =
      limitOf(search({isAuto ? Garbage::Trial : garbage, &made.setback}));
  // Low memory differs between computers, so it must not choose the output.
  if (made.first && made.setback.mayFitWithoutGarbage && isAuto &&
      !hasMemoryRunLow()) {
    made.second = limitOf(search(Garbage::Drop));
    made.fitsWithoutGarbage = !made.second;
  }
  return made;
}

void sem::settleGarbage(Garbage &garbage, GarbageSearch search) {
  if (attempt(garbage, search).hasRetried())
    garbage = Garbage::Drop;
}

Error sem::searchWith(Garbage garbage, Diagnostics &diagnostics,
                      GarbageSearch search) {
  auto [first, second, setback, fitsWithoutGarbage] = attempt(garbage, search);
  if (!first)
    return Error::success();
  std::string kept = "with --garbage=keep, " + first->text;
  if (fitsWithoutGarbage) {
    diagnostics.note("using --garbage=drop, which leaves out what can never "
                     "act again; " +
                     kept);
    return Error::success();
  }
  if (second)
    second->notes.push_back("that is with --garbage=drop; " + kept);
  else if (setback.mayFitWithoutGarbage)
    first->notes.emplace_back("--garbage=drop may give fewer states");
  return llvm::make_error<LimitError>(second.value_or(*first));
}

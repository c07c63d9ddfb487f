#include "Semantics/Machine/SilentRun.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A cell takes this much memory, first in the flat tape while its arrays grow,
/// and then in the stored tape.
static constexpr uint64_t bytesPerCell = 96;

uint64_t SilentRun::mostCells(const Limits &limits) {
  return std::min(bounds::tapeCells.under(limits),
                  limits.maxMemoryBytes() / bytesPerCell);
}

uint64_t SilentRun::mostWork(const Limits &limits) {
  return bounds::loneSteps.under(limits);
}

Error SilentRun::explain(End end, const Limits &limits) {
  uint64_t allowedCells = bounds::tapeCells.under(limits);
  if (end == End::OutOfTape && mostCells(limits) < allowedCells)
    return withLimitNote(memoryLimitReached(limits),
                         "a run of silent steps visits ever more tape cells");
  if (end == End::OutOfTape)
    return llvm::make_error<LimitError>(
        "a run of silent steps visits more than " + Twine(allowedCells) +
        " tape cells (--max-states)");
  return llvm::make_error<LimitError>(
      "a run of silent steps is longer than " + Twine(mostWork(limits)) + " (" +
      Twine(stepsPerState) + " times --max-states)");
}

// `rtmpi run --final-tape`.

#include "Driver/Failure.h"
#include "Driver/Run/Transcript.h"
#include "Support/Utf8.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::SilentRun;

static Error requireHalt(sem::Simulator &simulator, sem::Situation &situation,
                         Diagnostics &diagnostics) {
  SilentRun run =
      simulator.settle(situation, SilentRun::mostWork(simulator.limits()));
  if (run.isUnfinished())
    return SilentRun::explain(run.end, simulator.limits());
  if (run.end == SilentRun::End::Cycle) {
    diagnostics.error("the machine never halts, so it has no final tape");
    return differenceFound();
  }
  if (simulator.hasOriginalHalted(situation))
    return Error::success();
  return usageError("the machine has a choice before it halts",
                    {"choose with --trace, as in --trace='a b start' for a "
                     "word, or --trace='halt<accept>' for an outcome"});
}

Error driver::writeFinalTape(sem::Simulator &simulator,
                             const classical::Origin &origin,
                             const trace::Trace &actions, raw_ostream &out,
                             Diagnostics &diagnostics) {
  sem::Replay search(simulator, simulator.start(), actions,
                     sem::SilentSteps::Hidden);
  if (Error error = judgeReplay(search, search.run(actions.size()), actions,
                                "the trace", simulator, diagnostics))
    return error;
  sem::Situation situation = search.end();
  if (Error error = requireHalt(simulator, situation, diagnostics))
    return error;
  std::vector<std::vector<StringRef>> tapes(origin.tapeCount);
  simulator.forEachCell(situation, [&](size_t tape, auto tag, auto /*names*/) {
    tapes[tape].push_back(tag.value_or(origin.blankSpelling));
  });
  for (const std::vector<StringRef> &cells : tapes) {
    bool areCharacters = llvm::all_of(cells, [](StringRef cell) {
      return !cell.empty() && firstCharacter(cell).size == cell.size();
    });
    out << llvm::join(cells, areCharacters ? "" : " ") << '\n';
  }
  return Error::success();
}

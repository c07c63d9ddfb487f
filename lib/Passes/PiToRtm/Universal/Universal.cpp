#include "Passes/PiToRtm/Universal/Universal.h"

#include "Passes/PiToRtm/Universal/ControlBuilder.h"
#include "Passes/PiToRtm/Universal/Encoder.h"
#include "Support/Progress.h"

#include "llvm/Support/FormatVariadic.h"

#include <cmath>

using namespace rtmpi;
using namespace rtmpi::universal;

static constexpr size_t bytesPerCell = 1500;

/// Up to this length the table depends on the longest tuple alone. Beyond it,
/// that would cost too much where only an input is so long.
static size_t outputLengthFor(const EncodedProcess &encoded) {
  constexpr size_t longestGeneric = 12;
  return std::max(std::min(encoded.longestTuple, longestGeneric),
                  encoded.longestOutput);
}

static Error checkSize(const EncodedProcess &encoded, const Limits &limits) {
  constexpr double bytesPerOutputPattern = 8000;
  constexpr uint64_t leastAnnouncedMiB = 200;
  if (encoded.longestTuple > ControlBuilder::mostObjects)
    return withLimitPlace(llvm::make_error<LimitError>(
                              "the universal machine takes tuples of up to " +
                              Twine(ControlBuilder::mostObjects) +
                              " names, not " + Twine(encoded.longestTuple)),
                          encoded.longestTupleLoc);
  auto forCells = static_cast<double>(encoded.cellCount * bytesPerCell);
  double forOutputs = std::exp2(static_cast<double>(outputLengthFor(encoded))) *
                      bytesPerOutputPattern;
  if (forCells + forOutputs <= static_cast<double>(limits.maxMemoryBytes())) {
    auto sizeMiB = static_cast<uint64_t>(forCells + forOutputs) >> 20;
    if (limits.progress && sizeMiB >= leastAnnouncedMiB)
      limits.progress->announce(llvm::formatv(
          "building a universal machine of about {0:N} MiB", sizeMiB));
    return Error::success();
  }
  if (forCells > forOutputs)
    return withLimitNote(memoryLimitReached(limits),
                         "the process takes too many cells of the tape");
  return withLimitNote(
      withLimitPlace(memoryLimitReached(limits), encoded.longestOutputLoc),
      "the universal machine doubles in size with each name in "
      "the longest output, which has " +
          Twine(outputLengthFor(encoded)));
}

static void buildInit(Builder &builder, const EncodedProcess &encoded) {
  for (const EncodedProcess::Part &part : encoded.parts) {
    builder.fragment("init", "Init: writes " + part.title + ".");
    for (InitialCell cell : part.cells) {
      builder.on({{blank}});
      builder.write(cell.symbol, cell.constant);
      builder.move(right);
    }
  }
}

Expected<rtm::Machine> rtmpi::compileUniversal(const pi::Module &process,
                                               const Limits &limits) {
  rtm::Machine machine;
  Tape tape;
  EncodedProcess encoded = encodeProcess(
      process, tape, machine, limits.maxMemoryBytes() / bytesPerCell);
  if (Error error = checkSize(encoded, limits))
    return error;

  Builder builder(tape);
  ControlBuilder control(builder, tape, encoded.longestTuple,
                         outputLengthFor(encoded));
  buildInit(builder, encoded);
  control.build();
  builder.lower(machine);
  machine.comment = "A universal machine. Init writes the process on the tape. "
                    "Then, over and over, Gen builds one\n"
                    "of its transitions, Exec performs that or aborts, and "
                    "Tidy leaves the target on the tape.";
  return machine;
}

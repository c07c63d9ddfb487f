#include "Passes/PiToRtm/Universal/Universal.h"

#include "Passes/PiToRtm/Universal/Encoder.h"
#include "Passes/PiToRtm/Universal/Interpreter.h"

#include <cmath>

using namespace rtmpi;
using namespace rtmpi::universal;

static Error checkSize(const EncodedProcess &encoded, const Limits &limits) {
  constexpr double bytesPerCell = 1200, bytesPerTuplePattern = 8000;
  double cells = 0;
  for (const EncodedProcess::Part &part : encoded.parts)
    cells += static_cast<double>(part.cells.size());
  double patterns = std::exp2(static_cast<double>(encoded.longestTuple));
  if (cells * bytesPerCell + patterns * bytesPerTuplePattern <=
      static_cast<double>(limits.maxMemoryBytes()))
    return Error::success();
  return withLimitNote(
      memoryLimitReached(limits),
      patterns > cells ? "the universal machine doubles in size with each name "
                         "in the longest tuple, which has " +
                             Twine(encoded.longestTuple)
                       : Twine("the process is too long for the tape"));
}

static void buildInit(build::Builder &builder, const EncodedProcess &encoded) {
  for (const EncodedProcess::Part &part : encoded.parts)
    builder.fragment("init", "Init: writes " + part.title + ".", [&] {
      for (Cell cell : part.cells) {
        builder.on({{Tape::blank}});
        builder.write(cell.symbol, cell.constant);
        builder.move(rtm::Move::Right);
      }
    });
}

Expected<rtm::Machine> rtmpi::compileUniversal(const pi::Module &process,
                                               const Limits &limits) {
  rtm::Machine machine;
  Tape tape;
  EncodedProcess encoded = encodeProcess(process, tape, machine);
  if (Error error = checkSize(encoded, limits))
    return error;

  build::Builder builder(tape);
  Interpreter interpreter(builder, tape, encoded.longestTuple);
  buildInit(builder, encoded);
  interpreter.build();
  builder.lower(machine);
  machine.comment = "A universal machine. Init writes the process on the tape. "
                    "Then, over and over, Gen builds one\n"
                    "of its transitions, Exec performs that or aborts, and "
                    "Tidy leaves the target on the tape.";
  return machine;
}

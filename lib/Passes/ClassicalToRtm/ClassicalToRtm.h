// Lowers a classical Turing machine to a finite reactive one. That machine
// writes a word, runs as the original does in silent steps, and where the
// original halts performs `halt<S>` and stops.

#pragma once

#include "IR/Classical/Classical.h"

#include "llvm/Support/Error.h"

namespace rtmpi {

struct LoweredClassical {
  rtm::Machine machine;
  classical::Origin origin;
};

/// If `asked` is not empty, the environment spells the word in place of the
/// machine's own. Each character of `asked` is then an action, and `start` ends
/// the word.
Expected<LoweredClassical> lowerClassical(classical::Machine source,
                                          StringRef asked);

/// Turns several tapes into one. The states keep their numbers, and so do the
/// symbols, except that a blank of the original becomes `origin.gap`. `origin`
/// also learns the heads and the own states. The word stays as it is, and must
/// be written with gaps.
Error foldTapes(classical::Machine &machine, classical::Origin &origin);

} // namespace rtmpi

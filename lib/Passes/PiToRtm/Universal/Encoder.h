// Writes a process in the flat form of the universal machine's tape.

#pragma once

#include "IR/Pi/Pi.h"
#include "Passes/PiToRtm/Universal/Tape.h"

namespace rtmpi::universal {

struct InitialCell {
  Symbol symbol;
  /// The name of an `n`.
  rtm::ConstantId constant = {};

  auto operator<=>(const InitialCell &) const = default;
};

struct EncodedProcess {
  struct Part {
    /// What it is, for the reader of the table.
    std::string title;
    std::vector<InitialCell> cells;
  };

  /// The definitions, and last an empty state with `init` in its work area.
  std::vector<Part> parts;
  size_t longestTuple = 0, longestOutput = 0;
  SMLoc longestTupleLoc, longestOutputLoc;
  size_t cellCount = 0;
};

/// Adds the constants of `process` to `machine`. The result is of no use if its
/// `cellCount` exceeds `mostCells`.
EncodedProcess encodeProcess(const pi::Module &process, const Tape &tape,
                             rtm::Machine &machine, size_t mostCells);

} // namespace rtmpi::universal

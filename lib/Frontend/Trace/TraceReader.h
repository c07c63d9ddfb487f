// Reads traces and lists of names. `text` must come from
// `Diagnostics::addSource`.

#pragma once

#include "IR/Trace/TraceMeaning.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// Reads actions one after another: labels of a machine's table without
/// variables, or labels of a state space. `trace::Disambiguator` chooses where
/// one can be both.
std::optional<std::vector<trace::Readings>>
readTrace(StringRef text, Diagnostics &diagnostics,
          std::vector<StringRef> *comments = nullptr);

struct WrittenTrace {
  std::vector<trace::Readings> actions;
  /// Whether no silent step may be taken but those among the actions.
  bool listsSilentSteps = false;
  /// The words of the `--hide` with which a report was made.
  std::vector<std::string> hidden = {};
  /// For each action of a plain trace, the comment that follows it on its line.
  std::vector<StringRef> comments = {};
};

/// Reads a trace as above, or the witness in a report of `compare`.
std::optional<WrittenTrace> readTraceOrReport(StringRef text,
                                              Diagnostics &diagnostics);

/// Reads names with commas between them.
std::optional<std::vector<std::string>> readNames(StringRef text,
                                                  Diagnostics &diagnostics);

} // namespace rtmpi

// Finds the trace in what `compare` prints. Each action is on an indented line
// of its own. Its place follows it, unless it is the label of a state space.

#include "Frontend/Trace/TraceReader.h"

#include "Frontend/TokenText.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace rtmpi;

/// Only a quoted name of an action can hold two spaces in a row.
static StringRef withoutPlace(StringRef line) {
  bool isQuoted = false;
  for (size_t i = 0; i + 1 < line.size(); i += line[i] == '\\' ? 2 : 1) {
    isQuoted ^= line[i] == '"';
    if (!isQuoted && line.substr(i, 2) == "  " && llvm::isDigit(line.back()))
      return line.take_front(i);
  }
  return line;
}

static bool readActions(ArrayRef<StringRef> lines, WrittenTrace &trace,
                        Diagnostics &diagnostics) {
  bool areLabels = llvm::all_of(
      lines, [](StringRef line) { return withoutPlace(line) == line; });
  for (StringRef line : lines) {
    if (areLabels) {
      trace.actions.push_back(
          {{}, lts::Label::parse(line), frontend::startOf(line)});
      continue;
    }
    auto actions = readTrace(withoutPlace(line), diagnostics);
    if (!actions)
      return false;
    for (trace::Readings &readings : *actions) {
      if (readings.action)
        readings.label.reset();
      trace.actions.push_back(std::move(readings));
    }
  }
  return true;
}

std::optional<WrittenTrace> rtmpi::readTraceOrReport(StringRef text,
                                                     Diagnostics &diagnostics) {
  auto [verdict, witness] = text.split('\n');
  bool isReport =
      llvm::Regex(
          "^(different|equivalent|violates|refines|undecided|bounded): ")
          .match(verdict);
  if (constexpr StringRef storyHeading = ", step by step:\n";
      !isReport || text.contains(storyHeading)) {
    WrittenTrace trace;
    auto actions = readTrace(isReport ? text.split(storyHeading).second : text,
                             diagnostics, &trace.comments);
    if (!actions)
      return std::nullopt;
    trace.actions = std::move(*actions);
    return trace;
  }
  if (!llvm::Regex("^(after|at the start, )").match(witness)) {
    diagnostics.error(frontend::startOf(verdict),
                      witness.consume_front("this holds for ")
                          ? "the witness in this report is a formula, and "
                            "only a trace can be replayed"
                          : "this report holds no trace to replay");
    return std::nullopt;
  }
  std::vector<StringRef> actionLines;
  for (StringRef line : llvm::split(witness, '\n')) {
    if (line.consume_front("  ")) {
      actionLines.push_back(line.rtrim());
      continue;
    }
    bool diverges = line.contains(" can diverge (take silent steps for ever)");
    if (diverges || line.contains(" can come to rest (have no silent step)")) {
      diagnostics.note(
          "the replay checks the actions of the witness, but not the " +
          Twine(diverges ? "divergence" : "refusal") + " that follows them");
      break;
    }
  }
  WrittenTrace trace{{}, verdict.contains(" are not strongly bisimilar")};
  if (StringRef words = verdict.rsplit(" with --hide=").second; !words.empty())
    for (StringRef word : lts::splitOutermost(words.rtrim(), ','))
      trace.hidden.push_back(word.str());
  if (!readActions(actionLines, trace, diagnostics))
    return std::nullopt;
  return trace;
}

#include "Driver/Test/Report.h"

#include "Driver/Compare/VerdictText.h"
#include "Driver/Run/StoryText.h"
#include "Driver/Run/Transcript.h"
#include "IR/Spelling.h"
#include "Support/Counted.h"
#include "Support/Utf8.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using logic::Verdict;

ExitCode Report::result() const {
  if (finding.verdict == Verdict::Undecided)
    return ExitCode::LimitReached;
  return (finding.verdict == Verdict::Fails) == assertion.isRefutation
             ? ExitCode::Success
             : ExitCode::Difference;
}

const sem::Story *Report::counterexample() const {
  bool isExample = finding.verdict == Verdict::Holds && !assertion.isRefutation;
  return finding.story && !isExample ? &*finding.story : nullptr;
}

static StringRef wordFor(ExitCode result) {
  if (result == ExitCode::LimitReached)
    return "undecided";
  return result == ExitCode::Success ? "pass" : "fail";
}

static std::vector<std::string> visibleIn(ArrayRef<sem::Story::Line> lines) {
  std::vector<std::string> actions;
  for (const sem::Story::Line &line : lines)
    if (!line.action.isSilent() && !line.isHidden)
      actions.push_back(trace::spell(line.action));
  return actions;
}

/// Counts the visible actions before the loop, or all if there is none.
static size_t lengthOf(const sem::Story &story) {
  ArrayRef<sem::Story::Line> lines = story.lines;
  return visibleIn(lines.take_front(story.loopStart.value_or(SIZE_MAX))).size();
}

static std::string summarise(const Report &report) {
  bool holds = report.finding.verdict == Verdict::Holds;
  std::string text = holds ? "the claim is true" : "the claim is false";
  if (const sem::Story *story = report.counterexample())
    text += ", by a run of " + counted(lengthOf(*story), "visible action") +
            (story->loopStart ? " and a loop" : "");
  return text;
}

std::string Report::moral() const {
  auto [first, rest] = StringRef(finding.explanation).split('\n');
  return spellPiName(assertion.name) + ": " +
         (rest.empty() && !first.empty() ? first.str() : summarise(*this));
}

static void forEachLine(StringRef text,
                        llvm::function_ref<void(StringRef)> visit) {
  for (StringRef line : llvm::split(text, '\n'))
    if (!line.empty())
      visit(line);
}

void Report::writeText(bool namesFile, raw_ostream &out) const {
  out << wordFor(result()) << ": " << spellPiName(assertion.name);
  if (namesFile)
    out << " in " << file;
  if (assertion.depth)
    out << ' ' << describeDepth(*assertion.depth);
  if (!finding.proviso.empty())
    out << ' ' << finding.proviso;
  bool passes = result() == ExitCode::Success;
  if (passes && assertion.isRefutation)
    out << " (" << summarise(*this) << ')';
  out << '\n';
  if (passes)
    return;
  std::string text;
  llvm::raw_string_ostream body(text);
  if (place)
    body << place->file << ':' << place->line << ':' << place->column << ": ";
  if (result() == ExitCode::LimitReached)
    body << "stopped by: " << finding.obstacle << '\n';
  else
    body << summarise(*this) << '\n';
  if (counterexample())
    writeStory(*counterexample(), body);
  body << finding.explanation;
  forEachLine(text, [&](StringRef line) { out << "  " << line << '\n'; });
}

void Report::writeTrace(raw_ostream &out) const {
  writeComment(spellPiName(assertion.name) + ": " + summarise(*this), out);
  writeStory(*counterexample(), out);
  forEachLine(finding.explanation, [&](StringRef line) {
    line.consume_front("// ");
    writeComment(line, out);
  });
}

/// Clang 14 cannot compile the JSON header of LLVM 14 as C++20. A path need not
/// be UTF-8, and JSON must.
static std::string quoteJson(StringRef text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    Character next = firstCharacter(text);
    StringRef bytes = takeCharacter(text);
    if (next.code == '"' || next.code == '\\')
      quoted += '\\';
    if (next.isStrayByte())
      quoted += "\\uFFFD";
    else if (next.code == '\n')
      quoted += "\\n";
    else
      quoted +=
          next.code < ' ' ? "\\u" + next.notation().substr(2) : bytes.str();
  }
  return quoted + '"';
}

void Report::writeJson(raw_ostream &out) const {
  auto add = [&](StringRef key) -> raw_ostream & {
    return out << ",\n    \"" << key << "\": ";
  };
  out << "  {\n    \"file\": " << quoteJson(file);
  if (place)
    add("line") << place->line;
  add("name") << quoteJson(assertion.name);
  add("result") << quoteJson(wordFor(result()));
  if (assertion.depth)
    add("within") << *assertion.depth;
  if (const sem::Story *story = counterexample()) {
    add("trace") << '[';
    llvm::interleaveComma(visibleIn(story->lines), out,
                          [&](StringRef action) { out << quoteJson(action); });
    out << ']';
    if (story->loopStart)
      add("loop") << lengthOf(*story);
  }
  if (result() == ExitCode::LimitReached)
    add("limit") << quoteJson(finding.obstacle);
  if (!finding.explanation.empty())
    add("explanation") << quoteJson(StringRef(finding.explanation).rtrim());
  out << "\n  }";
}

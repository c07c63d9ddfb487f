#include "Driver/Test/Report.h"

#include "Driver/Run/StoryText.h"
#include "Driver/Run/Transcript.h"
#include "IR/Spelling.h"
#include "Support/Counted.h"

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
    out << " within " << counted(*assertion.depth, "visible action");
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

/// A path need not be UTF-8, and JSON must.
static std::string asUtf8(StringRef text) {
  return llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text);
}

void Report::writeJson(llvm::json::OStream &out) const {
  out.object([&] {
    out.attribute("file", asUtf8(file));
    if (place)
      out.attribute("line", static_cast<int64_t>(place->line));
    out.attribute("name", asUtf8(assertion.name));
    out.attribute("result", wordFor(result()));
    if (assertion.depth)
      out.attribute("within", *assertion.depth);
    if (const sem::Story *story = counterexample()) {
      out.attributeArray("trace", [&] {
        for (const std::string &action : visibleIn(story->lines))
          out.value(asUtf8(action));
      });
      if (story->loopStart)
        out.attribute("loop", static_cast<int64_t>(lengthOf(*story)));
    }
    if (result() == ExitCode::LimitReached)
      out.attribute("limit", asUtf8(finding.obstacle));
    if (!finding.explanation.empty())
      out.attribute("explanation",
                    asUtf8(StringRef(finding.explanation).rtrim()));
  });
}

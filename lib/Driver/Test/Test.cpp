// `rtmpi test` reads each file, has its assertions decided (Judge.h), and
// reports on each as soon as it is.

#include "Driver/Compare/Compare.h"
#include "Driver/Outputs.h"
#include "Driver/Test/Judge.h"
#include "IR/Spelling.h"
#include "Support/Utf8.h"

#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using claim::Assertion;
using logic::Verdict;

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

namespace {

/// What is said of an assertion that has been decided.
struct Report {
  /// `Success`, `Difference`, or `LimitReached` if it is undecided.
  ExitCode result() const {
    if (finding.verdict == Verdict::Undecided)
      return ExitCode::LimitReached;
    return (finding.verdict == Verdict::Fails) == assertion.isRefutation
               ? ExitCode::Success
               : ExitCode::Difference;
  }

  StringRef word() const {
    if (result() == ExitCode::LimitReached)
      return "undecided";
    return result() == ExitCode::Success ? "pass" : "fail";
  }

  /// The run that goes against the claim or the refutation. May be null.
  const sem::Story *counterexample() const {
    bool isExample =
        finding.verdict == Verdict::Holds && !assertion.isRefutation;
    return finding.story && !isExample ? &*finding.story : nullptr;
  }

  std::string summarise() const {
    bool holds = finding.verdict == Verdict::Holds;
    std::string text = holds ? "the claim is true" : "the claim is false";
    if (const sem::Story *story = counterexample())
      text += ", by a run of " + counted(lengthOf(*story), "visible action") +
              (story->loopStart ? " and a loop" : "");
    return text;
  }

  /// One line that says what the counterexample shows.
  std::string moral() const {
    auto [first, rest] = StringRef(finding.explanation).split('\n');
    return spellPiName(assertion.name) + ": " +
           (rest.empty() && !first.empty() ? first.str() : summarise());
  }

  void writeText(bool namesFile, raw_ostream &out) const {
    out << word() << ": " << spellPiName(assertion.name);
    if (namesFile)
      out << " in " << file;
    if (assertion.depth)
      out << ' ' << describeDepth(*assertion.depth);
    if (!finding.proviso.empty())
      out << ' ' << finding.proviso;
    bool passes = result() == ExitCode::Success;
    if (passes && assertion.isRefutation)
      out << " (" << summarise() << ')';
    out << '\n';
    if (passes)
      return;
    std::string text;
    llvm::raw_string_ostream body(text);
    body << describePlace(place);
    if (result() == ExitCode::LimitReached)
      body << "stopped by: " << finding.obstacle << '\n';
    else
      body << summarise() << '\n';
    if (counterexample())
      writeStory(*counterexample(), body);
    body << finding.explanation;
    for (StringRef line : llvm::split(text, '\n'))
      if (!line.empty())
        out << "  " << line << '\n';
  }

  /// Writes the counterexample, and all else as comments.
  void writeTrace(raw_ostream &out) const {
    writeComment(spellPiName(assertion.name) + ": " + summarise(), out);
    writeStory(*counterexample(), out);
    for (StringRef line : llvm::split(finding.explanation, '\n'))
      if (line.consume_front("// ") || !line.empty())
        writeComment(line, out);
  }

  void writeJson(raw_ostream &out) const {
    auto add = [&](StringRef key) -> raw_ostream & {
      return out << ",\n    \"" << key << "\": ";
    };
    out << "  {\n    \"file\": " << quoteJson(file);
    if (place)
      add("line") << place->line;
    add("name") << quoteJson(assertion.name);
    add("result") << quoteJson(word());
    if (assertion.depth)
      add("within") << *assertion.depth;
    if (const sem::Story *story = counterexample()) {
      add("trace") << '[';
      llvm::interleaveComma(
          visibleIn(story->lines), out,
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

  StringRef file;
  const Assertion &assertion;
  std::optional<PlaceFinder::Place> place;
  Finding finding;
};

struct TestCommand {
  /// Leaves the assertions that the options ask for, as they ask for them.
  Error select(std::vector<Assertion> &assertions, StringRef path) {
    if (assertions.empty())
      return usageError(describeInput(path) + " has no assertions",
                        {"--assert=CLAIM checks one claim, on any file"});
    for (const Assertion &assertion : assertions)
      names.insert(assertion.name);
    llvm::erase_if(assertions, [&](const Assertion &assertion) {
      return options.only && assertion.name != options.only;
    });
    if (!options.reading.claim || assertions.empty())
      return Error::success();
    Assertion &only = assertions.front();
    only.hidden = options.hide;
    only.depth = options.exploration.depth;
    if (only.depth && only.kind == Assertion::Holds &&
        only.formula[only.formula.root].kind != claim::Kind::Never)
      return usageError("--depth applies only to 'no deadlock', 'secret', "
                        "'equivalent', 'refines' and 'never'");
    return Error::success();
  }

  /// Also removes the trace that an earlier run has left, if there is none now.
  Error keepTrace(const Report &report) {
    const std::string &name = report.assertion.name;
    if (name.find_first_of(std::string{'/', '\0'}) != std::string::npos)
      return usageError("--traces cannot name a file after " +
                        quoteExcerpt(name));
    std::string path = *options.traces + '/' + name + ".trace";
    auto isPath = [&](StringRef input) {
      return isSameRegularFile(input, path);
    };
    if (llvm::any_of(easel.inputs, isPath))
      return usageError("--traces would replace the input '" + path + "'");
    if (!report.counterexample()) {
      if (!traced.contains(name) && llvm::sys::fs::is_regular_file(path))
        if (std::error_code failure = llvm::sys::fs::remove(path))
          return llvm::createFileError(path, failure);
      return Error::success();
    }
    if (!traced.insert(name).second)
      return usageError("'" + path + "' holds the trace of an earlier file");
    if (std::error_code failure =
            llvm::sys::fs::create_directories(*options.traces))
      return llvm::createFileError(*options.traces, failure);
    return writeOutput(path, [&](raw_ostream &out) {
      report.writeTrace(out);
      return Error::success();
    });
  }

  Error testFile(StringRef path, Artifact &model, raw_ostream &out) {
    if (Error error = select(importer.assertions, path))
      return error;
    if (Error error = easel.protect(importer.imports))
      return error;
    importer.warnOfIdlePatterns(model);
    if (Error error = diagnostics.checkWarnings())
      return error;
    PlaceFinder places(diagnostics.sources());
    std::vector<ExitCode> outcomes;
    auto tell = [&](const Assertion &assertion, Finding finding) {
      Report result{path == "-" ? "<stdin>" : path, assertion,
                    options.reading.claim ? std::nullopt
                                          : places.find(assertion.loc),
                    std::move(finding)};
      if (options.writesJson)
        result.writeJson(out
                         << (std::exchange(hasReported, true) ? ",\n" : "\n"));
      else
        result.writeText(paths.size() > 1, out);
      out.flush();
      outcomes.push_back(result.result());
      if (options.traces)
        outcomes.push_back(report(keepTrace(result), diagnostics));
      if (result.counterexample() && !charted.contains(ExitCode::Difference) &&
          charted.insert(result.result()).second)
        outcomes.push_back(
            report(easel.drawChart(*result.counterexample(), result.moral()),
                   diagnostics));
    };
    judgeAssertions(model, importer, options, diagnostics, tell);
    return endWithGravest(outcomes);
  }

  Error run(raw_ostream &out) {
    out << (options.writesJson ? "[" : "");
    Error outcome =
        importer.forEachFile(paths, Library::AcceptedIfAllHaveFor,
                             [&](const Input &input, Artifact &model) {
                               return testFile(input.path, model, out);
                             });
    (out << (options.writesJson ? "\n]\n" : "")).flush();
    if (options.only && !names.empty() && !names.contains(*options.only))
      return llvm::joinErrors(
          std::move(outcome),
          unknownWord("assertion", *options.only,
                      std::vector(names.begin(), names.end())));
    if (options.chart && charted.empty())
      diagnostics.note("nothing is drawn, because there is no counterexample");
    return outcome;
  }

  ArrayRef<std::string> paths;
  const TestOptions &options;
  Diagnostics &diagnostics;
  Importer importer{options, diagnostics};
  bool hasReported = false;
  /// The names of all assertions, and of those whose trace has been written.
  std::set<std::string> names = {}, traced = {};
  Easel easel{std::nullopt, paths, options.chart};
  /// The results of the assertions that `--chart` has drawn.
  std::set<ExitCode> charted = {};
};

} // namespace

Error driver::test(ArrayRef<std::string> paths, const TestOptions &options,
                   Diagnostics &diagnostics) {
  return writeOutput("-", [&](raw_ostream &out) {
    return TestCommand{paths, options, diagnostics}.run(out);
  });
}

// `rtmpi test` reads each file, has its assertions decided (Judge.h), and
// reports on each as soon as it is (Report.h).

#include "Driver/Driver.h"
#include "Driver/Run/Easel.h"
#include "Driver/Test/Report.h"
#include "Support/Excerpt.h"
#include "Support/MemoryWatch.h"
#include "Support/OutputFile.h"

#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using claim::Assertion;

namespace {

struct TestCommand {
  Error select(std::vector<Assertion> &assertions, StringRef path);
  Error keepTrace(const Report &report);
  Error testFile(const std::string &path, raw_ostream &out);
  Error finish();
  Error run();

  ArrayRef<std::string> paths;
  const TestOptions &options;
  Diagnostics &diagnostics;
  Importer importer{options, diagnostics};
  bool hasReported = false;
  std::vector<ExitCode> outcomes = {};
  /// The names of all assertions, and of those whose trace has been written.
  std::set<std::string> names = {}, traced = {};
  Easel easel{std::nullopt, paths, options.chart};
  /// The results of the assertions that `--chart` has drawn.
  std::set<ExitCode> charted = {};
};

} // namespace

/// Leaves the assertions that the options ask for, as they ask for them.
Error TestCommand::select(std::vector<Assertion> &assertions, StringRef path) {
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
Error TestCommand::keepTrace(const Report &report) {
  const std::string &name = report.assertion.name;
  if (name.find_first_of(std::string{'/', '\0'}) != std::string::npos)
    return usageError("--traces cannot name a file after " +
                      quoteExcerpt(name));
  std::string path = *options.traces + '/' + name + ".trace";
  auto isPath = [&](StringRef input) { return isSameRegularFile(input, path); };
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
  std::unique_ptr<OutputFile> file;
  if (Error error = OutputFile::open(path).moveInto(file))
    return error;
  report.writeTrace(file->stream());
  return OutputFile::commit(file.get());
}

Error TestCommand::testFile(const std::string &path, raw_ostream &out) {
  LastNote place("that was in " + describeInput(path));
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  Expected<ClaimedModel> file = importer.readClaims(*input, options);
  if (!file)
    return file.takeError();
  // An option may be meant for any of the files.
  if (&path == &paths.back() && diagnostics.errorCount() == 0)
    if (Error error = importer.refuseUnusedOptions("no input is one"))
      return error;
  if (Error error = select(file->assertions, path))
    return error;
  if (Error error = easel.protect(importer.imports()))
    return error;
  file->warnOfIdlePatterns(diagnostics);
  Judge judge(*file, options, diagnostics);
  PlaceFinder places(diagnostics.sources());
  for (const Assertion &assertion : file->assertions) {
    Report result{path == "-" ? "<stdin>" : StringRef(path), assertion,
                  options.reading.claim ? std::nullopt
                                        : places.find(assertion.loc),
                  judge.decide(assertion)};
    if (options.writesJson)
      result.writeJson(
          out << (std::exchange(hasReported, true) ? ",\n" : "\n"));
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
  }
  return Error::success();
}

Error TestCommand::finish() {
  if (options.only && !names.empty() && !names.contains(*options.only))
    return unknownWord("assertion", *options.only,
                       std::vector(names.begin(), names.end()));
  if (options.chart && charted.empty())
    diagnostics.note("nothing is drawn, because there is no counterexample");
  return endWithGravest(outcomes);
}

Error TestCommand::run() {
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open("-").moveInto(out))
    return error;
  if (options.writesJson)
    out->stream() << '[';
  for (const std::string &path : paths) {
    outcomes.push_back(report(testFile(path, out->stream()), diagnostics));
    forgetLowMemory();
  }
  if (options.writesJson)
    out->stream() << "\n]\n";
  if (Error error = OutputFile::commit(out.get()))
    return error;
  return finish();
}

Error driver::test(ArrayRef<std::string> paths, const TestOptions &options,
                   Diagnostics &diagnostics) {
  return TestCommand{paths, options, diagnostics}.run();
}

// The libFuzzer target behind utils/fuzz. RTMPI_FUZZ_READER names the reader:
// an input format, `trace`, or `engine` for EngineFuzzer.cpp; `list` prints the
// choices. Besides surviving any bytes, a reader must say why it refuses them,
// and what it accepts must be valid IR that the passes take and that reads back
// when printed.

#include "EngineFuzzer.h"

#include "Backend/Backend.h"
#include "Driver/Routes.h"
#include "Frontend/Trace/TraceReader.h"
#include "Support/SourceStream.h"

#include <cstdlib>

using namespace rtmpi;
using namespace rtmpi::driver;

namespace {

class Trial {
public:
  Trial() { options.exploration.limits = {.maxStates = 40, .maxMemoryMiB = 2}; }

  void run(StringRef reader, StringRef bytes);

private:
  void expect(bool holds, const char *promise);
  /// Whether `error` is none. If it is one, the user learns why.
  bool succeeded(Error error);

  void readAsTrace(StringRef text);
  void readAs(const Format &format, StringRef text);
  void chooseOptions(ArtifactKind from, StringRef to, size_t choice);
  void expectReadsBack(const Format &format, StringRef text);
  void expectTidyingKeeps(const Format &format, StringRef text,
                          const pi::Module &expansion);

  std::string messages;
  llvm::raw_string_ostream stream{messages};
  Diagnostics diagnostics{stream};
  TranslateOptions options;
};

} // namespace

static const Format &formatNamed(StringRef name) {
  return *llvm::cantFail(findFormat(name, Direction::Write));
}

void Trial::expect(bool holds, const char *promise) {
  if (holds)
    return;
  llvm::errs() << messages << "broken promise: " << promise << '\n';
  std::abort();
}

bool Trial::succeeded(Error error) {
  ExitCode code = report(std::move(error), diagnostics);
  expect(code != ExitCode::InternalError, "no internal error");
  expect((code == ExitCode::Success) == (diagnostics.errorCount() == 0),
         "an error is shown exactly when a step fails");
  return code == ExitCode::Success;
}

static std::string spell(ArrayRef<trace::Readings> actions) {
  std::string text;
  for (const auto &[action, label, loc] : actions)
    text += (action ? trace::spell(*action) : label->text()) + '\n';
  return text;
}

void Trial::readAsTrace(StringRef text) {
  auto actions = readTrace(text, diagnostics);
  if (!succeeded(actions ? Error::success() : alreadyReported()))
    return;
  StringRef printed = diagnostics.addSource("printed", spell(*actions));
  actions = readTrace(printed, diagnostics);
  expect(actions && spell(*actions) == printed, "a printed trace reads back");
}

void Trial::chooseOptions(ArtifactKind from, StringRef to, size_t choice) {
  // The other strategies spend their time on tables that ignore the input.
  if (from == ArtifactKind::Process && to == "rtm")
    options.strategy = Strategy::Direct;
  options.core = to == "pi" && choice % 2;
  if (to == "aut" && choice % 5)
    options.reduce = static_cast<equiv::Equivalence>(choice % 5 - 1);
  if (options.core || options.reduce)
    options.givenFlags = {options.core ? "--core" : "--reduce"};
}

void Trial::expectReadsBack(const Format &format, StringRef text) {
  Expected<Artifact> again =
      format.read(diagnostics.addSource("printed", text), {}, diagnostics);
  expect(succeeded(again.takeError()), "output reads back");
}

void Trial::expectTidyingKeeps(const Format &format, StringRef text,
                               const pi::Module &expansion) {
  auto tidy = [&](StringRef source) {
    std::string printed;
    llvm::raw_string_ostream out(printed);
    writeSyntax(format.readSyntax(source, {}, diagnostics), {}, out);
    return diagnostics.addSource("tidied", printed);
  };
  StringRef tidied = tidy(text);
  std::optional<pi::Module> again = readPi(tidied, {}, diagnostics);
  expect(again && tidy(tidied) == tidied, "tidied source reads back");
  std::string before, after;
  llvm::raw_string_ostream beforeOut(before), afterOut(after);
  writePi(expansion, beforeOut);
  writePi(*again, afterOut);
  expect(before == after, "tidying changes no expansion");
}

void Trial::readAs(const Format &format, StringRef text) {
  llvm::consumeError(guessInputFormat("-", text).takeError());
  if (format.name == "agent")
    options.reading.main = text.contains("agent A =") ? "A" : "0";
  // The routes below take the length modulo 2 and 5.
  if (format.readClassical && text.size() % 3 == 1)
    options.tape = "1*0 _a";
  if (format.readClassical && text.size() % 3 == 2)
    options.ask = "01_";
  // The options have no `Surroundings`, so an import fails and opens no file.
  Stages stages(1);
  if (!succeeded(format.read(text, options, diagnostics).moveInto(stages[0])))
    return;
  if (format.name == "pi")
    expectTidyingKeeps(format, text, std::get<pi::Module>(stages[0]));

  // The input's length picks one route, so that a mutation can reach each.
  constexpr StringRef targets[] = {"aut", "dot", "pi", "rtm", "mcrl2"};
  size_t count = format.kind == ArtifactKind::StateSpace ? 2 : 5;
  const Format &to = formatNamed(targets[text.size() % count]);
  chooseOptions(format.kind, to.name, text.size() / count);
  Pipeline pipeline =
      llvm::cantFail(Pipeline::plan(format, to, options, diagnostics));
  std::string printed;
  llvm::raw_string_ostream out(printed);
  if (succeeded(pipeline.run(stages, options, diagnostics).takeError()) &&
      succeeded(to.write(stages.back(), options, diagnostics, out)) &&
      to.supports(Direction::Read))
    expectReadsBack(to, printed);
}

void Trial::run(StringRef reader, StringRef bytes) {
  std::optional<StringRef> text = decodeSource("input", bytes, diagnostics);
  if (!succeeded(text ? Error::success() : alreadyReported()))
    return;
  if (reader == "trace")
    readAsTrace(*text);
  else
    readAs(*llvm::ExitOnError()(findFormat(reader, Direction::Read)), *text);
}

static StringRef chosenReader() {
  static const char *reader = std::getenv("RTMPI_FUZZ_READER");
  return reader ? reader : "pi";
}

/// Lists each reader with a pattern for the names of the files that seed it.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's protocol
extern "C" int LLVMFuzzerInitialize(int * /*argc*/, char *** /*argv*/) {
  if (chosenReader() != "list")
    return 0;
  for (const Format &format : allFormats())
    if (format.supports(Direction::Read))
      llvm::outs() << format.name << " *"
                   << (format.extension.empty() ? format.name
                                                : format.extension)
                   << '\n';
  llvm::outs() << "trace run-*.test\nengine *.pi\n";
  std::exit(0);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's protocol
extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  // libFuzzer does not keep an input for which the result is -1.
  if (chosenReader() == "engine")
    return test::tryEngine({data, size}) ? 0 : -1;
  Trial().run(chosenReader(), {data, size});
  return 0;
}

// Sets up the process, and runs the command that the arguments name.

#include "Commands.h"

#include "Support/Limits.h"
#include "Support/OutputFile.h"
#include "Support/Progress.h"
#include "Support/Threads.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/Threading.h"

#include <atomic>
#include <fcntl.h>
#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::tool;
using driver::ExitCode;

/// If a standard stream were closed, the next file to be opened would take its
/// number. A closed output is opened for reading, so that writing still fails.
static void occupyStandardStreams() {
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (::fcntl(stream, F_GETFD) < 0)
      ::open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
}

static void say(StringRef prefix, StringRef text) {
  for (StringRef part : {prefix, text, StringRef("\n")})
    writeAll(STDERR_FILENO, part);
}

/// Ends a program that is out of memory, and leaves the outputs as they were.
/// It allocates nothing, and is safe in a signal handler.
[[noreturn]] static void exitWith(StringRef message) {
  SignalsDeferred deferred;
  static std::atomic_flag isExiting;
  while (isExiting.test_and_set())
    ::pause();
  OutputFile::removeTemporaryFiles();
  // A line of progress may be showing.
  say(::isatty(STDERR_FILENO) ? "\r\x1b[Krtmpi: error: " : "rtmpi: error: ",
      message);
  LastNote::forEach([](StringRef note) { say("rtmpi: note: ", note); });
  std::_Exit(static_cast<int>(ExitCode::LimitReached));
}

static Error runCommand(const Command &command,
                        ArrayRef<const char *> arguments,
                        Diagnostics &diagnostics) {
  std::shared_ptr<driver::Options> options = command.makeOptions();
  Limits &limits = options->exploration.limits;
  // One thread numbers all the states, and cannot keep up with more.
  constexpr unsigned mostUseful = 8;
  limits.threads =
      std::min(llvm::hardware_concurrency().compute_thread_count(), mostUseful);
  auto inputs = parseArguments(command, arguments, *options);
  if (!inputs)
    return inputs.takeError();
  // A sanitizer needs several times the program's own memory.
  if (LLVM_ADDRESS_SANITIZER_BUILD + LLVM_THREAD_SANITIZER_BUILD == 0)
    watchMemory(limits, exitWith);
  diagnostics.setQuiet(options->isQuiet);
  if (options->forbidsWarnings)
    diagnostics.forbidWarnings();
  Progress progress(/*isShown=*/!options->isQuiet &&
                    ::isatty(STDERR_FILENO) != 0);
  limits.progress = &progress;
  Error result = command.run(*inputs, *options, diagnostics);
  diagnostics.setQuiet(false);
  if (options->showsStats)
    diagnostics.note(progress.summary());
  return llvm::joinErrors(std::move(result), diagnostics.checkWarnings());
}

/// Help and the version are given whatever else is wrong with the flags.
static StringRef findQuestion(ArrayRef<const char *> arguments) {
  for (StringRef argument : arguments) {
    if (argument == "--")
      break;
    if (argument == "--help" || argument == "-h" || argument == "--version")
      return argument;
  }
  return "";
}

static Error run(ArrayRef<const char *> arguments, Diagnostics &diagnostics) {
  if (arguments.empty())
    return driver::usageError("no command given",
                              {"'rtmpi --help' lists the commands"});
  StringRef question = findQuestion(arguments);
  if (StringRef(arguments.front()) == "help") {
    question = "--help";
    arguments = arguments.drop_front();
  }
  const Command *command = nullptr;
  if (question.empty() || (!arguments.empty() && !isFlag(arguments.front())))
    if (Error error = findCommand(arguments.front()).moveInto(command))
      return error;
  if (question.empty())
    return runCommand(*command, arguments.drop_front(), diagnostics);
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open("-").moveInto(out))
    return error;
  if (question == "--version")
    out->stream() << "rtmpi " RTMPI_VERSION "\n";
  else if (command)
    printHelp(*command, out->stream());
  else
    printOverview(out->stream());
  return OutputFile::commit(out.get());
}

int main(int argc, const char **argv) {
  occupyStandardStreams();
  OutputFile::installSignalHandlers();
  std::set_new_handler([] { exitWith("out of memory"); });
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { exitWith("out of memory"); });
  // A note that cannot be shown does not undo a result that was written, so
  // nothing asks whether this stream has failed.
  DescriptorStream messages(STDERR_FILENO, DescriptorStream::Controls::Escaped);
  Diagnostics diagnostics(messages);
  return static_cast<int>(
      driver::report(run({argv + 1, argv + argc}, diagnostics), diagnostics));
}

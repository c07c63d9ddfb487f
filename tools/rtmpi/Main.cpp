#include "CommandLine.h"
#include "Help.h"
#include "OutOfMemory.h"

#include "Support/Descriptor.h"
#include "Support/OutputFile.h"
#include "Support/Progress.h"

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

static void prepareProcess() {
  occupyStandardStreams();
  OutputFile::installSignalHandlers();
  handleOutOfMemory();
}

static Error printInformation(const Invocation &invocation) {
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open("-").moveInto(out))
    return error;
  if (invocation.task == Invocation::Task::Help)
    printHelp(invocation.command, out->stream());
  else
    printVersion(out->stream());
  return OutputFile::commit(out.get());
}

static Error run(ArrayRef<const char *> arguments, Diagnostics &diagnostics) {
  Expected<Invocation> invocation = parseCommandLine(arguments);
  if (!invocation)
    return invocation.takeError();
  if (invocation->task != Invocation::Task::Run)
    return printInformation(*invocation);
  driver::Options &options = *invocation->options;
  enforceMaxMemory(options.exploration.limits);
  Progress progress(/*isShown=*/::isatty(STDERR_FILENO) != 0);
  options.exploration.limits.progress = &progress;
  Error result =
      invocation->command->run(invocation->inputs, options, diagnostics);
  if (options.showsStats)
    diagnostics.note(progress.summary());
  return result;
}

int main(int argc, const char **argv) {
  prepareProcess();
  // A note that cannot be shown does not undo a result that was written, so
  // nothing asks whether this stream has failed.
  DescriptorStream messages(STDERR_FILENO, DescriptorStream::Controls::Escaped);
  Diagnostics diagnostics(messages);
  return static_cast<int>(
      driver::report(run({argv + 1, argv + argc}, diagnostics), diagnostics));
}

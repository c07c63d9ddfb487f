#include "OutOfMemory.h"

#include "Driver/Failure.h"
#include "Support/Descriptor.h"
#include "Support/MemoryWatch.h"
#include "Support/OutputFile.h"

#include "llvm/Support/ErrorHandling.h"

#include <atomic>
#include <csignal>
#include <unistd.h>

using namespace rtmpi;

static void say(StringRef prefix, StringRef text) {
  for (StringRef part : {prefix, text, StringRef("\n")})
    writeAll(STDERR_FILENO, part);
}

/// Allocates nothing, and is safe in a signal handler.
[[noreturn]] static void exitWith(StringRef message) {
  sigset_t all;
  sigfillset(&all);
  ::pthread_sigmask(SIG_BLOCK, &all, nullptr);
  static std::atomic_flag isExiting;
  while (isExiting.test_and_set())
    ::pause();
  OutputFile::removeTemporaryFiles();
  // A line of progress may be showing.
  say(::isatty(STDERR_FILENO) ? "\r\x1b[Krtmpi: error: " : "rtmpi: error: ",
      message);
  LastNote::forEach([](StringRef note) { say("rtmpi: note: ", note); });
  std::_Exit(static_cast<int>(driver::ExitCode::LimitReached));
}

void tool::handleOutOfMemory() {
  std::set_new_handler([] { exitWith("out of memory"); });
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { exitWith("out of memory"); });
}

void tool::enforceMaxMemory(const Limits &limits) {
  // A sanitizer needs several times the program's own memory.
  if (LLVM_ADDRESS_SANITIZER_BUILD + LLVM_THREAD_SANITIZER_BUILD > 0)
    return;
  watchMemory(limits, exitWith);
}

#include "OutOfMemory.h"

#include "Driver/Failure.h"
#include "Support/MemoryCap.h"
#include "Support/OutputFile.h"

#include "llvm/Support/ErrorHandling.h"

#include <atomic>
#include <cstdio>
#include <unistd.h>

using namespace rtmpi;

/// Written in advance, as there will be no room to.
static std::string lastWords = "rtmpi: error: out of memory\n";

[[noreturn]] static void exitOutOfMemory() {
  static std::atomic_flag isExiting;
  while (isExiting.test_and_set())
    ::pause();
  OutputFile::removeTemporaryFiles();
  // A line of progress may be showing.
  if (::isatty(STDERR_FILENO))
    std::fputs("\r\x1b[K", stderr);
  std::fputs(lastWords.c_str(), stderr);
  std::_Exit(static_cast<int>(driver::ExitCode::LimitReached));
}

void tool::handleOutOfMemory() {
  std::set_new_handler([] {
    if (!openMemoryReserve())
      exitOutOfMemory();
  });
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { exitOutOfMemory(); });
}

void tool::enforceMaxMemory(const Limits &limits) {
  // A sanitizer reserves terabytes for itself.
  if (LLVM_ADDRESS_SANITIZER_BUILD + LLVM_THREAD_SANITIZER_BUILD > 0)
    return;
  if (capMemory(limits))
    lastWords = "rtmpi: error: " + llvm::toString(memoryLimitReached(limits)) +
                "\nrtmpi: note: raise it or, for a search, look only N actions "
                "ahead with --depth=N\n";
}

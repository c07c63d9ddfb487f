// LLVM's TempFile is not used: its handlers also catch signals that the caller
// ignores, so a run under nohup would lose its output to a hang-up.

#include "Support/OutputFile.h"

#include "Support/Threads.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

#include <atomic>
#include <csignal>
#include <filesystem>

#include <fcntl.h>
#include <unistd.h>

using namespace rtmpi;
namespace fs = llvm::sys::fs;

static constexpr size_t bufferSize = size_t{1} << 16;
/// By default, all other signals end the program.
static constexpr int harmlessSignals[] = {
    SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH,
#ifndef __linux__
    SIGINFO, SIGIO,
#endif
};

/// The temporary files that exist now, where a signal handler can read them.
static std::atomic<const char *> temporaries[1024];

static bool exchangeTemporary(const char *from, const char *to) {
  return llvm::any_of(temporaries, [&](std::atomic<const char *> &slot) {
    const char *expected = from;
    return slot.compare_exchange_strong(expected, to);
  });
}

void OutputFile::removeTemporaryFiles() {
  for (const char *temporary : temporaries)
    if (temporary)
      ::unlink(temporary);
}

static void removeTemporariesAndDie(int signal) {
  OutputFile::removeTemporaryFiles();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void OutputFile::installSignalHandlers() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (int signal = 1; signal < NSIG; ++signal) {
    struct sigaction current = {};
    if (!llvm::is_contained(harmlessSignals, signal) &&
        ::sigaction(signal, nullptr, &current) == 0 &&
        current.sa_handler == SIG_DFL)
      std::signal(signal, removeTemporariesAndDie);
  }
}

static std::error_code lastError() { return {errno, std::generic_category()}; }

/// The file that `path` leads to, which need not exist. Stops in `/proc`, whose
/// links stand for open descriptors (`/dev/stdout`) rather than for paths.
static std::filesystem::path followLinks(std::filesystem::path path) {
  constexpr int maxLinks = 40;
  std::error_code failure;
  for (int links = 0; links < maxLinks; ++links) {
    auto folder = canonical(absolute(path, failure).parent_path(), failure);
    if (failure)
      break;
    path = folder / path.filename();
    auto next = read_symlink(path, failure);
    if (failure || folder.native().starts_with("/proc/"))
      break;
    path = folder / next;
  }
  return path;
}

/// The descriptor of this program that `target` stands for, if any.
static std::optional<int> findDescriptor(const std::filesystem::path &target) {
  std::error_code failure;
  int number = 0;
  if (llvm::to_integer(target.filename().native(), number, 10) &&
      target.parent_path() == std::filesystem::canonical("/dev/fd", failure))
    return number;
  return std::nullopt;
}

bool rtmpi::isSameRegularFile(StringRef left, StringRef right) {
  bool isSpecial = fs::exists(left) && !fs::is_regular_file(left);
  return left != "-" && right != "-" && !isSpecial &&
         followLinks(left.str()) == followLinks(right.str());
}

Expected<std::unique_ptr<OutputFile>> OutputFile::open(StringRef path,
                                                       Content content) {
  std::unique_ptr<OutputFile> file(new OutputFile(path, content));
  if (std::error_code failure = file->openStream())
    return file->describe(failure);
  return file;
}

std::error_code OutputFile::openStream() {
  target = followLinks(path);
  // Opening the file anew would give it a second position, and what is written
  // at one position would overwrite what was written at the other.
  if (auto inherited = path == "-" ? STDOUT_FILENO : findDescriptor(target)) {
    // Only the files that this program has opened itself have the flag.
    if (::fcntl(*inherited, F_GETFD) == FD_CLOEXEC)
      return std::make_error_code(std::errc::bad_file_descriptor);
    return adopt(::fcntl(*inherited, F_DUPFD_CLOEXEC, 0));
  }
  fs::file_status status;
  if (std::error_code failure = fs::status(target, status))
    return failure == std::errc::no_such_file_or_directory ? openTemporary()
                                                           : failure;
  if (!fs::is_regular_file(status) || target.starts_with("/proc/"))
    return adopt(::open(target.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (std::error_code failure = fs::access(target, fs::AccessMode::Write))
    return failure;
  if (std::error_code failure = openTemporary())
    return failure;
  // Some file systems have no modes; the contents matter more.
  fs::setPermissions(temporary, status.permissions());
  return {};
}

std::error_code OutputFile::openTemporary() {
  std::string stem = std::filesystem::path(target).replace_filename(
      ".rtmpi-" + std::to_string(::getpid()) + "-");
  // The handler must not run while a file exists that it does not know of.
  SignalsDeferred deferred;
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = stem + std::to_string(attempt);
    int opened = -1;
    std::error_code failure =
        fs::openFileForWrite(name, opened, fs::CD_CreateNew);
    if (failure == std::errc::file_exists)
      continue;
    if (failure)
      return failure;
    temporary = name;
    adopt(opened);
    return exchangeTemporary(nullptr, temporary.c_str())
               ? std::error_code()
               : std::make_error_code(std::errc::too_many_files_open);
  }
}

/// Takes the result of a call that opens a file, and that may have failed.
std::error_code OutputFile::adopt(int opened) {
  using Controls = DescriptorStream::Controls;
  if (opened < 0)
    return lastError();
  descriptor = opened;
  bool isWatched = content == Content::Report && ::isatty(descriptor) != 0;
  out.emplace(descriptor, isWatched ? Controls::Escaped : Controls::Kept);
  out->SetBufferSize(bufferSize);
  return {};
}

std::error_code OutputFile::close() {
  if (!out)
    return {};
  std::error_code failure = out->finish();
  out.reset();
  if (::close(descriptor) != 0 && errno != EINTR && !failure)
    return lastError();
  return failure;
}

std::error_code OutputFile::replaceTarget() {
  if (temporary.empty())
    return {};
  if (std::error_code failure = fs::rename(temporary, target))
    return failure;
  exchangeTemporary(temporary.c_str(), nullptr);
  temporary.clear();
  return {};
}

Error OutputFile::commit(ArrayRef<OutputFile *> files) {
  for (OutputFile *file : files)
    if (std::error_code failure = file->close())
      return file->describe(failure);
  SignalsDeferred deferred;
  for (OutputFile *file : files)
    if (std::error_code failure = file->replaceTarget())
      return file->describe(failure);
  return Error::success();
}

OutputFile::~OutputFile() {
  close();
  if (!temporary.empty()) {
    ::unlink(temporary.c_str());
    exchangeTemporary(temporary.c_str(), nullptr);
  }
}

Error OutputFile::describe(std::error_code failure) const {
  std::string name = path == "-" ? "standard output" : "'" + path + "'";
  return llvm::createStringError(failure, Twine("cannot write to ") + name +
                                              ": " + failure.message());
}

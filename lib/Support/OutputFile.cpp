// LLVM's TempFile is not used: its handlers also catch signals that the caller
// ignores, so a run under nohup would lose its output to a hang-up.

#include "Support/OutputFile.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"

#include <atomic>
#include <csignal>
#include <filesystem>

#include <fcntl.h>
#include <unistd.h>

using namespace rtmpi;
namespace fs = llvm::sys::fs;

static constexpr size_t bufferSize = size_t{1} << 16;
static constexpr int endingSignals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                        SIGXCPU, SIGABRT, SIGSEGV};

/// The temporary files that exist now, where a signal handler can read them.
static std::atomic<const char *> temporaries[8];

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
  for (int signal : endingSignals) {
    struct sigaction current = {};
    ::sigaction(signal, nullptr, &current);
    if (current.sa_handler == SIG_DFL)
      std::signal(signal, removeTemporariesAndDie);
  }
}

namespace {

/// Holds back signals while a file exists that the handler does not know of.
class SignalsDeferred {
public:
  SignalsDeferred() {
    sigset_t all;
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before);
  }
  ~SignalsDeferred() { ::pthread_sigmask(SIG_SETMASK, &before, nullptr); }

private:
  sigset_t before;
};

} // namespace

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

bool rtmpi::isSameRegularFile(StringRef left, StringRef right) {
  bool isSpecial = fs::exists(left) && !fs::is_regular_file(left);
  return left != "-" && right != "-" && !isSpecial &&
         followLinks(left.str()) == followLinks(right.str());
}

Expected<std::unique_ptr<OutputFile>> OutputFile::open(StringRef path) {
  std::unique_ptr<OutputFile> file(new OutputFile(path));
  if (std::error_code failure = file->openStream())
    return file->describe(failure);
  return file;
}

std::error_code OutputFile::openStream() {
  if (path == "-") {
    adopt(STDOUT_FILENO);
    return {};
  }
  target = followLinks(path);
  fs::file_status status;
  if (std::error_code failure = fs::status(target, status))
    return failure == std::errc::no_such_file_or_directory ? openTemporary()
                                                           : failure;
  if (!fs::is_regular_file(status) || target.starts_with("/proc/"))
    return openDirectly();
  if (std::error_code failure = fs::access(target, fs::AccessMode::Write))
    return failure;
  if (std::error_code failure = openTemporary())
    return failure;
  // Some file systems have no modes; the contents matter more.
  fs::setPermissions(temporary, status.permissions());
  return {};
}

std::error_code OutputFile::openDirectly() {
  int descriptor = ::open(target.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0)
    return lastError();
  adopt(descriptor);
  return {};
}

std::error_code OutputFile::openTemporary() {
  std::string stem = std::filesystem::path(target).replace_filename(
      ".rtmpi-" + std::to_string(::getpid()) + "-");
  SignalsDeferred deferred;
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = stem + std::to_string(attempt);
    int descriptor = -1;
    std::error_code failure =
        fs::openFileForWrite(name, descriptor, fs::CD_CreateNew);
    if (failure == std::errc::file_exists)
      continue;
    if (failure)
      return failure;
    temporary = name;
    adopt(descriptor);
    return exchangeTemporary(nullptr, temporary.c_str())
               ? std::error_code()
               : std::make_error_code(std::errc::too_many_files_open);
  }
}

void OutputFile::adopt(int descriptor) {
  out.emplace(descriptor, /*shouldClose=*/true);
  out->SetBufferSize(bufferSize);
}

std::error_code OutputFile::close() {
  if (!out)
    return {};
  if (path == "-")
    out->flush();
  else
    out->close();
  std::error_code failure = out->error();
  out->clear_error();
  out.reset();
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

#include "Support/Limits.h"

#include "Support/Descriptor.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"

#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <ctime>
#include <fcntl.h>
#include <unistd.h>

using namespace rtmpi;

static std::atomic<bool> isLow = false, isScarce = false;
static std::atomic<const LastNote *> innermostNote = nullptr;
/// Never freed, as the timer outlives static destructors.
static std::string &watchedLimit = *new std::string;

bool rtmpi::isMemoryScarce() { return isScarce; }

bool rtmpi::hasMemoryRunLow() { return isLow.load(std::memory_order_relaxed); }

void rtmpi::forgetLowMemory() { isLow = false; }

bool Limits::isOutOfMemory(uint64_t bytes) const {
  return bytes > maxMemoryBytes() || hasMemoryRunLow();
}

Error rtmpi::memoryLimitReached(const Limits &limits) {
  if (hasMemoryRunLow())
    return llvm::make_error<LimitError>(watchedLimit);
  return llvm::make_error<LimitError>(
      "more than " + Twine(limits.maxMemoryMiB) + " MiB needed (--max-memory)");
}

LastNote::LastNote(const Twine &text)
    : text(escapeControls(text.str())), outer(innermostNote) {
  innermostNote = this;
}

LastNote::~LastNote() { innermostNote = outer; }

void LastNote::forEach(void (*visit)(StringRef)) {
  for (const LastNote *note = innermostNote; note; note = note->outer)
    visit(note->text);
}

#ifdef __linux__

/// More than a kernel can hand out, even in huge pages.
static constexpr uint64_t bytesPerMicrosecond = 16 << 10;
/// The program can allocate this much between two checks, even at the shortest
/// interval.
static constexpr uint64_t marginBytes = 4 << 20;

static struct {
  int statistics;
  timer_t timer;
  uint64_t pageSize, mostBytes;
  void (*giveUp)(StringRef);
} watch;

/// The second number of the file is the count of resident pages.
static uint64_t residentBytes() {
  char buffer[64];
  ssize_t size = ::pread(watch.statistics, buffer, sizeof(buffer), 0);
  StringRef rest =
      StringRef(buffer, std::max<ssize_t>(size, 0)).split(' ').second;
  uint64_t pages = 0;
  std::from_chars(rest.begin(), rest.end(), pages);
  return pages * watch.pageSize;
}

static void look(int /*signal*/) {
  int interruptedErrno = errno;
  uint64_t used = residentBytes();
  if (used > watch.mostBytes)
    watch.giveUp(watchedLimit);
  if (used > watch.mostBytes / 16 * 15)
    isLow = true;
  uint64_t wait =
      (watch.mostBytes - used + marginBytes / 2) / bytesPerMicrosecond;
  itimerspec next{};
  next.it_value.tv_sec = static_cast<time_t>(wait / 1'000'000);
  next.it_value.tv_nsec = static_cast<long>(wait % 1'000'000 * 1000);
  ::timer_settime(watch.timer, 0, &next, nullptr);
  errno = interruptedErrno;
}

/// A file that cannot be read counts as empty.
static std::string readFile(const Twine &path) {
  auto file = llvm::MemoryBuffer::getFileAsStream(path);
  return file ? (*file)->getBuffer().str() : "";
}

/// A container may see its own group at `mount`, under a path that starts
/// further out. The folders that it lacks then simply set no limit.
static void lowerToLimits(StringRef mount, StringRef group, StringRef file,
                          uint64_t &lowest) {
  for (group = group.rtrim('/');; group = group.rsplit('/').first) {
    std::string text = readFile(mount + group + "/" + file);
    if (uint64_t bytes = 0; llvm::to_integer(StringRef(text).trim(), bytes, 10))
      lowest = std::min(bytes, lowest);
    if (!group.contains('/'))
      return;
  }
}

/// Linux kills a program whose control group, such as a container, outgrows its
/// limit. This is the lowest, in bytes, of the program's group and those
/// around.
static uint64_t findControlGroupLimit() {
  uint64_t lowest = UINT64_MAX;
  std::string groups = readFile("/proc/self/cgroup");
  // A line is `number:controllers:path`. Version 2 names no controllers.
  for (StringRef line : llvm::split(groups, '\n')) {
    auto [controllers, group] = line.split(':').second.split(':');
    // The groups that are mounted do not hold a group outside the namespace.
    if (group.empty() || group.take_front(3) == "/..")
      continue;
    if (controllers.empty())
      lowerToLimits("/sys/fs/cgroup", group, "memory.max", lowest);
    for (StringRef controller : llvm::split(controllers, ','))
      if (controller == "memory")
        lowerToLimits("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes",
                      lowest);
  }
  return lowest;
}

/// A container's limit bounds only the watch. In `Limits` it would change the
/// budgets that choose a strategy, and so the output.
static uint64_t chooseCapMiB(const Limits &limits) {
  uint64_t containerMiB = findControlGroupLimit() >> 20;
  // The container also pays for the kernel's tables and for its other programs.
  Limits share{.maxMemoryMiB = containerMiB - containerMiB / 16};
  if (share.capMiB() >= limits.capMiB()) {
    watchedLimit = llvm::toString(memoryLimitReached(limits));
    return limits.capMiB();
  }
  watchedLimit = "more memory needed than the " + std::to_string(containerMiB) +
                 " MiB of this container (its cgroup limit)";
  return share.capMiB();
}

void rtmpi::watchMemory(const Limits &limits, void (*giveUp)(StringRef)) {
  // Not SIGALRM, with which a caller may have set a time limit.
  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGRTMIN;
  watch.statistics = ::open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (watch.statistics < 0 ||
      ::timer_create(CLOCK_MONOTONIC, &event, &watch.timer) != 0)
    return;
  watch.pageSize = ::sysconf(_SC_PAGESIZE);
  uint64_t capMiB = chooseCapMiB(limits);
  watch.mostBytes = (capMiB << 20) - marginBytes;
  watch.giveUp = giveUp;
  constexpr uint64_t plentyMiB = 1024;
  isScarce = capMiB < plentyMiB;

  struct sigaction action = {};
  action.sa_handler = look;
  action.sa_flags = SA_RESTART;
  sigaddset(&action.sa_mask, SIGRTMIN);
  ::sigaction(SIGRTMIN, &action, nullptr);
  ::pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, nullptr);
  look(SIGRTMIN);
}

#else

void rtmpi::watchMemory(const Limits &, void (*)(StringRef)) {}

#endif

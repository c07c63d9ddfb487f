#include "Support/Progress.h"

#include "Support/Descriptor.h"
#include "Support/Threads.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

#include <condition_variable>
#include <mutex>
#include <sys/resource.h>
#include <unistd.h>

using namespace rtmpi;
using Clock = std::chrono::steady_clock;

static constexpr std::chrono::milliseconds delay{1000}, interval{200};

namespace {

/// The last line of the terminal.
struct Line {
  void replace(const Twine &text) {
    writeAll(STDERR_FILENO, ("\r\x1b[K" + text).str());
  }
  void erase() {
    if (std::exchange(isShown, false))
      replace("");
  }
  bool isFree() const { return pauses == 0 && !holdsOutput; }

  std::mutex mutex;
  std::condition_variable hasEnded;
  std::atomic<bool> isWanted = false;
  bool isShown = false, holdsOutput = false;
  unsigned pauses = 0;
  Clock::time_point hiddenUntil;
};

Line line;

} // namespace

static long peakMemoryMiB() {
#ifdef __APPLE__
  constexpr long unitsPerMiB = 1 << 20;
#else
  constexpr long unitsPerMiB = 1 << 10;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / unitsPerMiB;
}

static std::string withCommas(uint64_t number, StringRef noun) {
  return llvm::formatv("{0:N} {1}{2}", number, noun, number == 1 ? "" : "s");
}

Progress::Progress(bool isShown) {
  if (!isShown)
    return;
  line.hiddenUntil = start + delay;
  // The thread inherits this, and so leaves all signals to the others.
  SignalsDeferred deferred;
  try {
    painter = std::thread([this] { keepShowing(); });
    line.isWanted = true;
  } catch (const std::system_error &) {
    // The work can do without its line.
  }
}

Progress::~Progress() {
  if (!painter.joinable())
    return;
  {
    std::lock_guard lock(line.mutex);
    isOver = true;
    line.isWanted = false;
    line.erase();
  }
  line.hasEnded.notify_all();
  painter.join();
}

void Progress::keepShowing() {
  std::unique_lock lock(line.mutex);
  while (!line.hasEnded.wait_for(lock, interval, [&] { return isOver; })) {
    if (!line.isFree() || Clock::now() < line.hiddenUntil)
      continue;
    line.replace(llvm::formatv("{0}, {1:F1} s, {2} MiB", describeWork(),
                               seconds(), peakMemoryMiB()));
    line.isShown = true;
  }
}

std::string Progress::describeWork() const {
  for (const ProgressCounter *counter : llvm::reverse(counters))
    if (uint64_t count = counter->count.get())
      return llvm::formatv("{0:N} {1}", count, counter->unit);
  uint64_t count = states.get() - statesOfEnded;
  return count == 0 ? "working" : withCommas(count, "state") + " explored";
}

double Progress::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void Progress::endSearch() {
  std::lock_guard lock(line.mutex);
  statesOfSearches.push_back(states.get() - statesOfEnded);
  statesOfEnded = states.get();
}

void Progress::announce(const Twine &size) {
  std::lock_guard lock(line.mutex);
  if (!line.isWanted || !line.isFree() ||
      llvm::is_contained(announced, size.str()))
    return;
  line.replace("rtmpi: note: " + announced.emplace_back(size.str()) + "\n");
  line.isShown = false;
}

std::string Progress::summary() const {
  constexpr size_t mostListed = 8;
  std::string cost =
      llvm::formatv("{0:F2} s, {1} MiB", seconds(), peakMemoryMiB());
  if (states.get() == 0)
    return cost;
  size_t searches = statesOfSearches.size();
  std::string parts = llvm::formatv(
      " ({0:$[ + ]@[N]})",
      llvm::make_range(statesOfSearches.begin(), statesOfSearches.end()));
  return llvm::formatv(
      "{0} {1} explored {2}{3} and {4}; {5:N} states/s, {6}", searches,
      searches == 1 ? "search" : "searches", withCommas(states.get(), "state"),
      searches > 1 && searches <= mostListed ? parts : "",
      withCommas(steps.get(), "step"),
      static_cast<uint64_t>(static_cast<double>(states.get()) / seconds()),
      cost);
}

ProgressCounter::ProgressCounter(Progress *progress, StringRef unit)
    : progress(line.isWanted ? progress : nullptr), unit(unit) {
  if (!this->progress)
    return;
  std::lock_guard lock(line.mutex);
  progress->counters.push_back(this);
}

ProgressCounter::~ProgressCounter() {
  if (!progress)
    return;
  std::lock_guard lock(line.mutex);
  progress->counters.erase(llvm::find(progress->counters, this));
}

static bool isRegularFile(int descriptor) {
  llvm::sys::fs::file_status status;
  return !llvm::sys::fs::status(descriptor, status) && is_regular_file(status);
}

ProgressPause::ProgressPause(int descriptor, bool leavesLineOpen)
    : isActive(line.isWanted && !isRegularFile(descriptor)) {
  if (!isActive)
    return;
  std::lock_guard lock(line.mutex);
  line.erase();
  ++line.pauses;
  if (::isatty(descriptor) != 0)
    line.holdsOutput = leavesLineOpen;
}

ProgressPause::~ProgressPause() {
  if (!isActive)
    return;
  std::lock_guard lock(line.mutex);
  --line.pauses;
  line.hiddenUntil = Clock::now() + delay;
}

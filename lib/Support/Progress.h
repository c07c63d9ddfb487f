// Counts what the searches of one command do, and shows that the command is at
// work. A thread of its own keeps the line on the terminal up to date, so work
// that counts nothing still shows its time and memory. None of this ever
// influences a result.

#pragma once

#include "Support/LLVM.h"

#include <atomic>
#include <chrono>
#include <string>
#include <thread>
#include <vector>

namespace rtmpi {

/// A number that one thread raises while another reads it.
class SharedCount {
public:
  void add(uint64_t amount) {
    value.store(get() + amount, std::memory_order_relaxed);
  }
  uint64_t get() const { return value.load(std::memory_order_relaxed); }

private:
  std::atomic<uint64_t> value = 0;
};

class ProgressCounter;

class Progress {
public:
  /// If it `isShown`, standard error gets a line after the first second.
  explicit Progress(bool isShown);
  ~Progress();

  void addState(size_t stepCount) {
    states.add(1);
    steps.add(stepCount);
  }
  /// The states that were added since the last call make up one search.
  void endSearch();

  /// Tells someone who watches, once, the size of long work that is about to
  /// start. Any thread may call this.
  void announce(const Twine &size);

  /// Returns a line with what the searches explored, the time and peak memory.
  std::string summary() const;

private:
  friend class ProgressCounter;

  void keepShowing();
  std::string describeWork() const;
  double seconds() const;

  const std::chrono::steady_clock::time_point start =
      std::chrono::steady_clock::now();
  SharedCount states, steps;
  /// The lock of the line guards these.
  std::vector<uint64_t> statesOfSearches;
  uint64_t statesOfEnded = 0;
  std::vector<const ProgressCounter *> counters;
  std::vector<std::string> announced;
  bool isOver = false;
  std::thread painter;
};

/// Shows how far a task other than exploring has come, for as long as it lives.
class ProgressCounter {
public:
  /// `progress` may be null. `unit` follows the count, as in "lines read".
  ProgressCounter(Progress *progress, StringRef unit);
  ~ProgressCounter();

  void add() { count.add(1); }

private:
  friend class Progress;

  Progress *progress;
  StringRef unit;
  SharedCount count;
};

/// Keeps the line off the screen while the program uses a terminal or a pipe,
/// and for a second after that. It does nothing for a regular file.
class ProgressPause {
public:
  /// With `leavesLineOpen`, the pause lasts until the terminal is used again.
  explicit ProgressPause(int descriptor, bool leavesLineOpen = false);
  ProgressPause(const ProgressPause &) = delete;
  ProgressPause &operator=(const ProgressPause &) = delete;
  ~ProgressPause();

private:
  bool isActive;
};

} // namespace rtmpi

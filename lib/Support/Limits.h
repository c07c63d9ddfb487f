// Bounds on a search, and the error that says one was reached.

#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/Error.h"

#include <algorithm>
#include <cstdint>

namespace rtmpi {

class Progress;

struct Limits {
  uint64_t maxStates = 2'000'000;
  uint64_t maxMemoryMiB = 4096;
  /// Neither of these two changes a result.
  unsigned threads = 1;
  Progress *progress = nullptr;

  uint64_t maxMemoryBytes() const { return maxMemoryMiB << 20; }
  /// For the whole program, which needs some room to start at all.
  uint64_t capMiB() const { return std::max<uint64_t>(maxMemoryMiB, 32); }
  /// The buffers of threads cannot count towards the memory limit, or results
  /// would depend on them. A low limit allows fewer threads instead.
  unsigned usableThreads() const {
    constexpr uint64_t leastMiBPerThread = 64;
    return std::clamp<uint64_t>(maxMemoryMiB / leastMiBPerThread, 1, threads);
  }
  /// Whether a search whose tables take `bytes` must stop.
  bool isOutOfMemory(uint64_t bytes) const;
};

/// The answer is out of reach: a limit was hit, or is certain to be. The input
/// may be perfectly valid.
class LimitError : public llvm::ErrorInfo<LimitError> {
public:
  explicit LimitError(const Twine &message, std::vector<std::string> notes = {})
      : text(message.str()), notes(std::move(notes)) {}

  void log(raw_ostream &out) const override { out << text; }
  std::error_code convertToErrorCode() const override {
    return llvm::inconvertibleErrorCode();
  }

  std::string text;
  /// What grows, and what the user can do about it.
  std::vector<std::string> notes;
  /// Valid if one place in the input is the cause.
  SMLoc loc;

  static inline char ID; // NOLINT(readability-identifier-naming): LLVM's name
};

Error stateLimitReached(const Limits &limits);
Error memoryLimitReached(const Limits &limits);

/// Appends `note` if `error` is a `LimitError`.
Error withLimitNote(Error error, const Twine &note);
/// Locates `error` if it is a `LimitError`.
Error withLimitPlace(Error error, SMLoc loc);

/// The work that an algorithm may still do. Counting work rather than time
/// makes it give up at the same point on every computer. Bounds.h has the
/// amounts.
class Budget {
public:
  /// By default it never runs out.
  explicit Budget(uint64_t work = UINT64_MAX) : workLeft(work) {}

  /// Returns whether any is left.
  bool spend(uint64_t work = 1) {
    workLeft -= std::min(workLeft, work);
    return !isSpent();
  }
  /// Gives up early, for a reason that the caller keeps.
  void exhaust() { workLeft = 0; }

  bool isSpent() const { return workLeft == 0; }
  uint64_t left() const { return workLeft; }

private:
  uint64_t workLeft;
};

// Holds the whole program to the memory limit.
//
// A search counts its own tables, which gives the same result on every machine
// but misses the input, the output and the slack of containers. So a timer also
// looks at the resident size, more often the less room is left. RLIMIT_DATA
// would not do: it counts what a growing vector has reserved but never touched,
// and so refuses work that needs less than half of the limit.

/// Calls `giveUp`, in a signal handler, just before the program would pass
/// `limits.capMiB()` or the limit of its container. `giveUp` gets the message.
/// Does nothing except on Linux.
void watchMemory(const Limits &limits, void (*giveUp)(StringRef));

/// Whether the limit is so low that a few MiB must not be traded for speed.
bool isMemoryScarce();

/// Whether the program has reached the last sixteenth of the limit, which
/// leaves a search the room to say how far it came.
bool hasMemoryRunLow();
/// Call this once the work that needed the memory has been given up.
void forgetLowMemory();

/// While it lives, this note goes with the message of a program that has to
/// give up. For the main thread only.
class LastNote {
public:
  explicit LastNote(const Twine &text);
  LastNote(const LastNote &) = delete;
  LastNote &operator=(const LastNote &) = delete;
  ~LastNote();

  /// Visits the innermost note first. This is safe in a signal handler.
  static void forEach(void (*visit)(StringRef));

private:
  const std::string text;
  const LastNote *const outer;
};

} // namespace rtmpi

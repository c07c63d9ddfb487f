// Bounds on a search, and the error that says one was reached.

#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/Error.h"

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

  void log(raw_ostream &out) const override;
  std::error_code convertToErrorCode() const override;

  std::string text;
  /// What grows, and what the user can do about it.
  std::vector<std::string> notes;
  /// Valid if one place in the input is the cause.
  SMLoc loc;

  static char ID; // NOLINT(readability-identifier-naming): LLVM's protocol
};

Error stateLimitReached(const Limits &limits);
Error memoryLimitReached(const Limits &limits);

/// Appends `note` if `error` is a `LimitError`.
Error withLimitNote(Error error, const Twine &note);
/// Locates `error` if it is a `LimitError`.
Error withLimitPlace(Error error, SMLoc loc);

} // namespace rtmpi

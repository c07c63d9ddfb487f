#include "Support/Limits.h"

#include "Support/MemoryWatch.h"

using namespace rtmpi;

bool Limits::isOutOfMemory(uint64_t bytes) const {
  return bytes > maxMemoryBytes() || hasMemoryRunLow();
}

char LimitError::ID;

void LimitError::log(raw_ostream &out) const { out << text; }

std::error_code LimitError::convertToErrorCode() const {
  return llvm::inconvertibleErrorCode();
}

Error rtmpi::stateLimitReached(const Limits &limits) {
  return llvm::make_error<LimitError>("more than " + Twine(limits.maxStates) +
                                      " states (--max-states)");
}

Error rtmpi::memoryLimitReached(const Limits &limits) {
  if (hasMemoryRunLow())
    return llvm::make_error<LimitError>(describeWatchedLimit());
  return llvm::make_error<LimitError>(
      "more than " + Twine(limits.maxMemoryMiB) + " MiB needed (--max-memory)");
}

Error rtmpi::withLimitNote(Error error, const Twine &note) {
  return llvm::handleErrors(std::move(error),
                            [&](std::unique_ptr<LimitError> limit) {
                              limit->notes.push_back(note.str());
                              return Error(std::move(limit));
                            });
}

Error rtmpi::withLimitPlace(Error error, SMLoc loc) {
  return llvm::handleErrors(std::move(error),
                            [&](std::unique_ptr<LimitError> limit) {
                              limit->loc = loc;
                              return Error(std::move(limit));
                            });
}

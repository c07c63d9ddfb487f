// Lets a reader give up at an error, without a check after each call.

#pragma once

#include "IR/Classical/Classical.h"

namespace rtmpi::frontend {

/// Thrown once an error has been reported. It never leaves this library.
struct Refusal {};

[[noreturn]] inline void refuse(Diagnostics &diagnostics, SMLoc loc,
                                const Twine &message) {
  diagnostics.error(loc, message);
  throw Refusal();
}

/// Returns whether `read` got to its end without reporting an error.
inline bool attempt(Diagnostics &diagnostics, llvm::function_ref<void()> read) {
  unsigned errorsBefore = diagnostics.errorCount();
  try {
    read();
  } catch (const Refusal &) {
    return false;
  }
  return diagnostics.errorCount() == errorsBefore;
}

/// Serves as `Language::readClassical` for a reader that may refuse.
template <typename Reader>
std::optional<classical::Machine> readClassical(StringRef text,
                                                Diagnostics &diagnostics) {
  std::optional<classical::Machine> machine;
  if (!attempt(diagnostics, [&] { machine = Reader{diagnostics}.read(text); }))
    return std::nullopt;
  return machine;
}

} // namespace rtmpi::frontend

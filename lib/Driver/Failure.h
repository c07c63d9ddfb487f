// Why a command stopped, and how that reaches the user.

#pragma once

#include "Support/Diagnostics.h"

#include "llvm/Support/Error.h"

namespace rtmpi::driver {

enum class ExitCode : uint8_t {
  Success = 0,
  Difference = 1,
  /// Also bad usage, and a file that cannot be read or written.
  BadInput = 2,
  LimitReached = 3,
  /// A bug in rtmpi: `EX_SOFTWARE`.
  InternalError = 70,
};

Error usageError(const Twine &message, std::vector<std::string> notes = {});
Error internalError(const Twine &message);
/// These are for an outcome that the command has described already.
Error endWith(ExitCode code);
inline Error differenceFound() { return endWith(ExitCode::Difference); }
inline Error leftUndecided() { return endWith(ExitCode::LimitReached); }
Error endWithGravest(ArrayRef<ExitCode> outcomes);

/// Refuses `word`, and suggests the nearest of `choices` or lists them.
Error unknownWord(const Twine &what, StringRef word,
                  ArrayRef<std::string> choices);

/// Prints `error`, if it is one, with its notes. It stands at `place`, unless
/// it has a place of its own.
ExitCode report(Error error, Diagnostics &diagnostics, SMLoc place = {});

} // namespace rtmpi::driver

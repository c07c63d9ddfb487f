// The driver carries out the commands of rtmpi. It reads the input with a
// frontend, chooses and runs the passes, and gives the result to a backend; the
// work itself is done by the other libraries. Start at Translate.cpp, which
// does these steps in order. Three tables hold what the driver knows:
// Formats.cpp lists the file formats, Routes.cpp the pass that leads from one
// to another, and Flags.cpp the options, each with the pass that it adds.

#pragma once

#include "Driver/Options.h"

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
/// Makes an internal error of a plain message, and leaves any other error.
Error blameOnRtmpi(Error error);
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

/// Translates the one file of `paths`. It writes nothing unless all steps
/// succeed.
Error translate(ArrayRef<std::string> paths, const TranslateOptions &options,
                Diagnostics &diagnostics);

/// Prints the verdict on the two files of `paths`, and succeeds only if they
/// are equivalent.
Error compare(ArrayRef<std::string> paths, const CompareOptions &options,
              Diagnostics &diagnostics);

/// Steps through a process or a machine: as asked on standard input, along a
/// trace, or at random.
Error run(ArrayRef<std::string> paths, const RunOptions &options,
          Diagnostics &diagnostics);

/// Prints a line about each good file, and goes on after a bad one. With
/// `--deadlocks` it searches one file instead, and succeeds if it has none.
Error check(ArrayRef<std::string> paths, const CheckOptions &options,
            Diagnostics &diagnostics);

/// Prints a line about each assertion of each file, and succeeds if all pass.
Error test(ArrayRef<std::string> paths, const TestOptions &options,
           Diagnostics &diagnostics);

} // namespace rtmpi::driver

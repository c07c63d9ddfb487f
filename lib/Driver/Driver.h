// The driver carries out the commands of rtmpi. It reads the input with a
// frontend, chooses and runs the passes, and gives the result to a backend; the
// work itself is done by the other libraries. Start at Translate.cpp, which
// does these steps in order. Three tables hold what the driver knows:
// Formats.cpp lists the file formats, Routes.cpp the pass that leads from one
// to another, and Flags.cpp the options, each with the pass that it adds.

#pragma once

#include "Driver/Failure.h"
#include "Driver/Options.h"

namespace rtmpi::driver {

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

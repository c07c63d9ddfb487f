// Lets a process or a machine receive the constants of another file.

#pragma once

#include "Driver/Importer.h"

namespace rtmpi::driver {

/// The names that `file` has, sorted and spelled as in labels.
std::vector<std::string> namesOf(const Artifact &file);

/// Reads the file of `--names-of` into `options.gainedConstants`.
Error readNamesOf(TranslateOptions &options, Importer &importer,
                  Diagnostics &diagnostics);

/// Adds the constants that `file` receives to `model`, as `--names-of` would.
void addReceivedConstants(Artifact &model, const lts::Lts &file);

/// Lets the inputs of `model` receive these too.
void addConstants(Artifact &model, ArrayRef<std::string> constants);

} // namespace rtmpi::driver

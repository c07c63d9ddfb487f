// Lets a process or a machine receive the constants of another file.

#pragma once

#include "Driver/Importer.h"

namespace rtmpi::driver {

/// Reads the file of `--names-of` into `options.gainedConstants`.
Error readNamesOf(TranslateOptions &options, Importer &importer,
                  Diagnostics &diagnostics);

/// Adds the constants that `file` receives to `model`, as `--names-of` would.
void addReceivedConstants(Artifact &model, const lts::Lts &file);

} // namespace rtmpi::driver

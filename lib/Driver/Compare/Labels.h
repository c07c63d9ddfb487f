// Compares a process or a machine with an `.aut` file, by their labels.

#pragma once

#include "Driver/Options.h"
#include "Equivalence/Compare.h"

namespace rtmpi::driver {

/// Sets the names of `exploration` to those that the labels of `file` show.
void adoptNames(const lts::Lts &file, ModelRef model,
                sem::StateSpaceOptions &exploration);

/// `fileSide` is 0 if `file` is the left side. Applies `--hide` to both.
equiv::Comparison compareWithFile(ModelRef model, lts::Lts file,
                                  unsigned fileSide, const Options &options,
                                  Diagnostics &diagnostics);

/// What `options` asks of `rtmpi compare`.
equiv::CompareOptions toCompareOptions(const Options &options);

bool hasTruncatedStates(const lts::Lts &system);

} // namespace rtmpi::driver

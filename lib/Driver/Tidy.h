// Tidying writes a model in the standard layout. What the IR cannot hold comes
// from the source: comments, assertions, and the forms that were expanded.

#pragma once

#include "Driver/Importer.h"

namespace rtmpi::driver {

/// Whether the output has the statements of the input.
bool isTidying(const Format &from, const Format &to,
               const TranslateOptions &options);

/// Whether tidying may write the source as it is, with nothing expanded.
bool mayWriteTree(const Format &from, const TranslateOptions &options);

/// `result` is what the passes have made of the `input`, which `importer` read.
void writeTidied(const Input &input, const Artifact &result, bool keepsComments,
                 const TranslateOptions &options, Importer &importer,
                 Diagnostics &diagnostics, raw_ostream &out);

} // namespace rtmpi::driver

// The driver's side of the mCRL2 backend: the pool, and what it cannot promise.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Options.h"

namespace rtmpi::driver {

/// Refuses, or warns of, options that `--to=mcrl2` cannot follow.
Error checkSpecificationOptions(ArtifactKind input,
                                const TranslateOptions &options,
                                Diagnostics &diagnostics);

/// `model` holds a machine or a linear process.
/// Nothing is written unless all goes well.
Error writeSpecification(const Artifact &model, const Options &options,
                         Diagnostics &diagnostics, raw_ostream &out);

/// Also declares what `input` mentions but no label shows.
void writeDeclarations(const lts::Lts &system, const Artifact &input,
                       raw_ostream &out);

} // namespace rtmpi::driver

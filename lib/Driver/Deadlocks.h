// `rtmpi check --deadlocks`.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Options.h"
#include "Driver/Run/Easel.h"
#include "Semantics/Process/Display/StuckTerm.h"

namespace rtmpi::driver {

/// Writes the verdict as a trace with comments, and succeeds only if there is
/// no deadlock. The stuck state and the run are drawn in the files of `easel`.
Error reportDeadlock(Artifact &artifact, const Options &options,
                     const Easel &easel, const Diagnostics &diagnostics,
                     raw_ostream &out);

/// Writes as comments what is stuck, and where each component waits.
void writeStuckProcess(const std::optional<sem::StuckTerm> &term,
                       const llvm::SourceMgr &sources, raw_ostream &out);

} // namespace rtmpi::driver

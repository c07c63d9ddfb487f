// Decides the assertions of one file, each with the search that suits it.

#pragma once

#include "Driver/Importer.h"
#include "Logic/Checker.h"

namespace rtmpi::driver {

/// The outcome is that of the claim, also under `refute`.
struct Finding : logic::Outcome {
  /// Whole lines that say what the story shows, or that stand in for one.
  std::string explanation = {};
  /// Qualifies the verdict, such as "with --names=2". May be empty.
  std::string proviso = {};
};

/// Decides the assertions that were read with `model`, one for each call of
/// `take`.
void judgeAssertions(
    Artifact &model, const Importer &importer, const Options &options,
    Diagnostics &diagnostics,
    llvm::function_ref<void(const claim::Assertion &, Finding)> take);

} // namespace rtmpi::driver

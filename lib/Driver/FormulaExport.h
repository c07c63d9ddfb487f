// `translate --formulas`: the pool that a model's assertions need, their files,
// and warnings where mCRL2 may answer otherwise than `rtmpi test`.

#pragma once

#include "Driver/Passes.h"
#include "IR/Claim/Claim.h"
#include "Semantics/LeastPool.h"

namespace rtmpi::driver {

struct FormulaExport {
  /// Keeps the assertions that are formulas about `model`, and gives the model
  /// their constants. Leaves in `options` the pool that it has chosen.
  Error prepare(Artifact &model);
  std::string pathOf(const claim::Assertion &assertion) const;
  /// `streams` has one for each assertion.
  void write(const Stages &stages, ArrayRef<raw_ostream *> streams) const;

  Error choosePool(ModelRef model);
  std::string findDoubt(const claim::Assertion &assertion, bool isTruncated,
                        bool extrudes) const;

  TranslateOptions &options;
  Diagnostics &diagnostics;
  std::vector<claim::Assertion> assertions = {};
  /// It is missing if the search for it has reached a limit.
  std::optional<sem::PoolDemand> demand = {};
};

} // namespace rtmpi::driver

// Random formulas, built directly as IR.

#pragma once

#include "IR/Claim/Claim.h"
#include "IR/Trace/Trace.h"
#include "Unit/Support/Random.h"

namespace rtmpi::test {

/// What a formula may talk about.
struct Vocabulary {
  std::vector<std::string> constants;
  /// Most patterns have the shape of one of these, so that they match at times.
  /// A name that is no constant is empty here.
  std::vector<trace::Event> actions;
};

/// The root is of the kind `root`, if that is given.
claim::Formula randomFormula(Random &random, const Vocabulary &vocabulary,
                             std::optional<claim::Kind> root = {});
/// `always not Stuck`.
claim::Formula noDeadlock();

/// Shows a part of the formula as a tree, for the message of a failure.
std::string outline(const claim::Formula &formula, claim::NodeId part);

} // namespace rtmpi::test

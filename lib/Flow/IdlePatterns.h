// Warns of the patterns and the `hiding` channels of an assertion that fit no
// action of its model. Such a slip would let a claim hold for no good reason.

#pragma once

#include "IR/Claim/Claim.h"
#include "IR/Lts/Lts.h"
#include "IR/Model.h"
#include "Support/Diagnostics.h"

namespace rtmpi::flow {

/// The assertion's `subject`, if it has one, takes the place of `model`.
void warnOfIdlePatterns(const claim::Assertion &assertion, ModelRef model,
                        Diagnostics &diagnostics);
/// Also warns of variables if the file shows names as `other`.
void warnOfIdlePatterns(const claim::Assertion &assertion, const lts::Lts &file,
                        Diagnostics &diagnostics);

} // namespace rtmpi::flow

// Warnings that rest on what a model can do with its names.

#pragma once

#include "IR/Claim/Claim.h"
#include "IR/Lts/Lts.h"
#include "IR/Model.h"
#include "Support/Diagnostics.h"

namespace rtmpi::flow {

/// Warns of prefixes that can never fire, and of inputs `c(x : S)` to which the
/// environment may send a name that is not in S. An alternative that is merely
/// never chosen gets no warning, since a definition often offers more than one
/// use of it needs.
void warnOfDeadPrefixes(const pi::Module &module, Diagnostics &diagnostics);

/// Warns of the patterns and the `hiding` channels of an assertion that fit no
/// action of its model. Such a slip would let a claim hold for no good reason.
/// The assertion's `subject`, if it has one, takes the place of `model`.
void warnOfIdlePatterns(const claim::Assertion &assertion, ModelRef model,
                        Diagnostics &diagnostics);
/// Also warns of variables if the file shows names as `other`.
void warnOfIdlePatterns(const claim::Assertion &assertion, const lts::Lts &file,
                        Diagnostics &diagnostics);

} // namespace rtmpi::flow

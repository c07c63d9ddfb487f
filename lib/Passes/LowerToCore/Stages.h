// The stages of `lowerToCore`, in order. None looks at a definition that
// `calls` does not reach.

#pragma once

#include "Passes/LowerToCore/CallGraph.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Support/Diagnostics.h"
#include "Support/FreshSpellings.h"

#include <optional>

namespace rtmpi::core {

/// Refuses matches, and `|` and `!` as summands.
bool checkConstructs(const pi::Module &process, const CallGraph &calls,
                     WrittenAs source, Diagnostics &diagnostics);

/// Refuses a channel that is used with two lengths. Otherwise returns a prefix
/// that does not carry one name, on a channel that the environment may know, or
/// an invalid index if there is none.
std::optional<pi::TermId> inferSorts(const pi::Module &process,
                                     const CallGraph &calls,
                                     Diagnostics &diagnostics);

/// Inlines calls or turns them into outputs. Fails if the result is too large.
/// A term of the result may precede its operands, until `removeTuples` has run.
std::optional<pi::Module> removeDefinitions(const pi::Module &process,
                                            const CallGraph &calls,
                                            FreshSpellings &spellings,
                                            Diagnostics &diagnostics);

/// Makes every prefix carry one name, and lifts restrictions out of sums.
/// `process` has no calls.
void removeTuples(pi::Module &process, FreshSpellings &spellings);

} // namespace rtmpi::core

// Decides which known word the user may have meant, for every "did you mean".

#pragma once

#include "Support/LLVM.h"

#include <optional>
#include <string>

namespace rtmpi {

/// Whether `written` is close enough to `meant` to be a typo for it. Case is
/// ignored, and about one letter in three may be wrong. Letters in the wrong
/// order count as one mistake, and so does a prefix of three or more letters.
bool isTypoFor(StringRef written, StringRef meant);

/// The first of the closest choices that `word` is a typo for. Leading dashes
/// and dots are ignored, so that options and extensions match without them.
std::optional<std::string> findNearest(StringRef word,
                                       ArrayRef<std::string> choices);

/// The end of a message, "; did you mean 'x'?", or nothing without a word.
std::string didYouMean(const std::optional<std::string> &word);

} // namespace rtmpi

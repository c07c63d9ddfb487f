// The parts of messages: pieces of a source, short and safe for a terminal,
// numbers with their nouns, and the word that the user may have meant.

#pragma once

#include "Support/LLVM.h"

#include <optional>
#include <string>

namespace rtmpi {

/// A place in a text. Lines end in LF, CRLF or CR.
struct TextPosition {
  TextPosition(StringRef text, const char *place);

  /// Both count from 1. A column is a character, whatever its width.
  size_t line = 1, column = 1;
  /// The line, split at the place.
  StringRef before, after;
};

/// Prints the line, clipped if it is long, and under it a caret.
void printLineWithCaret(const TextPosition &position, raw_ostream &out);

/// `text` between single quotes, on one line, clipped if it is long.
std::string quoteExcerpt(StringRef text);

/// "1 rule", "2 rules".
inline std::string counted(uint64_t number, StringRef noun) {
  return (Twine(number) + " " + noun + (number == 1 ? "" : "s")).str();
}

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

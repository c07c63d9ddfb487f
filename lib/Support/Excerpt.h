// Shows pieces of a source in messages: short, and safe for a terminal.

#pragma once

#include "Support/LLVM.h"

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

} // namespace rtmpi

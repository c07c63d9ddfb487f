// Helpers for looking at tokens without a grammar. A token is a piece of the
// source buffer, so its text is also its location.

#pragma once

#include "Support/LLVM.h"

#include <string>

namespace rtmpi::frontend {

inline SMLoc startOf(StringRef token) {
  return SMLoc::getFromPointer(token.begin());
}
inline SMLoc endOf(StringRef token) {
  return SMLoc::getFromPointer(token.end());
}

/// Returns all from the start of `first` to the end of `last`.
inline StringRef span(StringRef first, StringRef last) {
  return StringRef(first.begin(), last.end() - first.begin());
}

/// Returns the name that a word or a quoted name spells.
std::string unquote(StringRef token);

/// Whether the character is a space of any width or a control character.
bool isSpace(uint32_t code);

/// Whether `token` starts as a word does.
bool isWord(StringRef token);
bool isCapitalised(StringRef token);
bool isOneCharacter(StringRef text);
/// Changes only a first letter from a to z.
inline std::string capitalise(StringRef word) {
  return word.take_front().upper() + word.substr(1).str();
}

/// Removes the next word, quoted name or other character from `text`, and the
/// spaces and comments before it. The result is empty at the end. This is
/// rougher than any grammar, and serves for looking at text whose language is
/// unknown or which is faulty.
StringRef takeRoughToken(StringRef &text);

/// Whether a rough token starts `->` or one of its typeset forms.
inline bool startsArrow(StringRef token, StringRef rest) {
  return token == "→" || token == "⟶" ||
         ((token == "-" || token == "−" || token == "–") &&
          rest.consume_front(">"));
}

/// Whether `text` starts with `keyword` and goes on as a statement would. Where
/// the keyword serves as a name, an operator follows it instead.
bool opensStatement(StringRef text, StringRef keyword);

/// Whether `text` starts as `P =` or `P(a, b) =` does.
bool startsDefinition(StringRef text);

/// Whether the token after `token` is a word on the same line. `rest` is the
/// text after `token`.
bool precedesWordOnItsLine(StringRef token, StringRef rest);

/// Removes and returns all before the first line end.
inline StringRef takeLine(StringRef &text) {
  StringRef line = text.take_front(text.find_first_of("\r\n"));
  text = text.drop_front(line.size());
  return line;
}
/// Removes the LF, CRLF or CR at the front of `text`, if there is one.
inline bool consumeLineEnd(StringRef &text) {
  return text.consume_front("\r\n") || text.consume_front("\n") ||
         text.consume_front("\r");
}

/// Removes the `(* *)` comment at the front of `text`, which may hold others.
/// Returns false if it does not end, or at the `(*` that is nested too deep.
bool consumeNestedComment(StringRef &text, size_t maxDepth = SIZE_MAX);

} // namespace rtmpi::frontend

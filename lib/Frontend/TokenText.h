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

/// Returns the name that a word or a quoted name spells.
std::string unquote(StringRef token);

/// Whether the character is a space of any width or a control character.
bool isSpace(uint32_t code);

/// Whether `token` starts as a word does.
bool isWord(StringRef token);
bool isCapitalised(StringRef token);
bool isOneCharacter(StringRef text);
/// Changes only a first letter from a to z.
std::string capitalise(StringRef word);

/// Removes the next word, quoted name or other character from `text`, and the
/// spaces and comments before it. The result is empty at the end. This is
/// rougher than any grammar, and serves for looking at text whose language is
/// unknown or which is faulty.
StringRef takeRoughToken(StringRef &text);

/// Whether a rough token starts `->` or one of its typeset forms.
bool startsArrow(StringRef token, StringRef rest);

/// Whether `text` starts with `keyword` and goes on as a statement would. Where
/// the keyword serves as a name, an operator follows it instead.
bool opensStatement(StringRef text, StringRef keyword);

/// Whether `text` starts as `P =` or `P(a, b) =` does.
bool startsDefinition(StringRef text);

/// Whether the token after `token` is a word on the same line. `rest` is the
/// text after `token`.
bool precedesWordOnItsLine(StringRef token, StringRef rest);

/// Removes and returns all before the first line end.
StringRef takeLine(StringRef &text);
/// Removes the LF, CRLF or CR at the front of `text`, if there is one.
bool consumeLineEnd(StringRef &text);

/// Removes the `(* *)` comment at the front of `text`, which may hold others.
/// Returns false if it does not end, or at the `(*` that is nested too deep.
bool consumeNestedComment(StringRef &text, size_t maxDepth = SIZE_MAX);

} // namespace rtmpi::frontend

// What a language adds to its grammar, so that syntax errors read well and
// reading can go on after them.

#pragma once

#include "Frontend/Languages.h"
#include "Frontend/TokenText.h"
#include "Support/Wording.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::frontend {

/// A message, and the token that it points at.
struct Explanation {
  StringRef token;
  std::string message;
};

/// A row of a table of common mistakes.
struct Advice {
  bool applies;
  std::string message;
};

struct SyntaxError {
  /// Returns an explanation that points at the offending token.
  Explanation say(const Twine &message) const { return {found, message.str()}; }
  /// Says the first advice that applies.
  std::optional<Explanation> sayFirst(ArrayRef<Advice> table) const;
  bool expects(StringRef phrase) const {
    return llvm::is_contained(expected, phrase);
  }
  /// The token `distance` places before `found`; empty if there is none.
  StringRef before(size_t distance = 1) const {
    return distance <= accepted.size() ? *(accepted.end() - distance)
                                       : StringRef();
  }

  /// The tokens of the statement up to the error.
  SmallVector<StringRef> accepted;
  /// The offending token, empty at the end of the input, and the text after it.
  StringRef found, rest;
  /// No rule of the grammar takes `found`.
  bool isBadToken = false;
  /// The statement was left unfinished: `found` starts the next, or is the end.
  bool isCutShort = false;
  /// What could have stood there, in words such as "a name" or "')'".
  SmallVector<std::string> expected;
};

/// How messages refer to a rule or a token of the grammar. They leave out one
/// that has no words.
struct Phrase {
  StringRef symbol, words;
};

struct Dialect {
  const Language &language;
  /// A rule's phrase stands for all the tokens that can start it. The first one
  /// that fits is taken, so wider rules come first.
  ArrayRef<Phrase> phrases;
  /// Recognises the common mistakes.
  std::optional<Explanation> (*explain)(const SyntaxError &error);
  /// Whether reading can resume at the front of `text`. A reader that gives the
  /// parser one statement at a time does not need this.
  bool (*startsStatement)(StringRef text, bool isFirstOnLine) = nullptr;
};

/// These are defined in their languages' folders.
extern const Dialect piDialect, morphettDialect;
Resemblance resemblesRtm(StringRef text);
Resemblance resemblesPi(StringRef text);
Resemblance resemblesAgents(StringRef text);
Resemblance resemblesMorphett(StringRef text);

void report(const SyntaxError &error, const Dialect &dialect,
            Diagnostics &diagnostics);

/// Reports, at `loc`, if `text` is plainly in a language other than `dialect`.
bool reportOtherLanguage(StringRef text, SMLoc loc, const Dialect &dialect,
                         Diagnostics &diagnostics);

/// Says what is wrong with a token that no rule of the grammar takes, if there
/// is more to say than that it was not expected.
std::optional<Explanation> explainBadToken(StringRef token, StringRef rest);

/// For a sign, such as `#`, that stands as a name or a tape symbol would, or
/// between the two names of a test. The language must have quotes and `!=`.
std::optional<Explanation> explainSign(const SyntaxError &error);

/// For the notations that other tools and textbooks have for processes. The
/// advice shows the dialect's own `restriction` or `replication`.
std::optional<Explanation> explainForeignSyntax(const SyntaxError &error,
                                                StringRef restriction,
                                                StringRef replication);

/// For a keyword that stands where a name should.
Explanation explainKeyword(StringRef keyword);

/// Finds the comments of `text`, and gives each to a statement. `read` passes
/// on the tokens of each statement, in source order. A command is one token,
/// and becomes a comment, as it has no counterpart in our syntax. A text
/// without comments gives nothing, not even blank lines.
using AddStatement =
    llvm::function_ref<void(ArrayRef<StringRef>, bool isCommand)>;
Comments collectComments(StringRef text,
                         llvm::function_ref<void(AddStatement)> read);

} // namespace rtmpi::frontend

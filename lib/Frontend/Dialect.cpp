#include "Frontend/Dialect.h"

#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::frontend;

bool SyntaxError::expects(StringRef phrase) const {
  return llvm::is_contained(expected, phrase);
}

StringRef SyntaxError::before(size_t distance) const {
  return distance <= accepted.size() ? accepted[accepted.size() - distance]
                                     : StringRef();
}

static std::string listAlternatives(ArrayRef<std::string> phrases) {
  if (phrases.size() < 2)
    return llvm::join(phrases, "");
  return llvm::join(phrases.drop_back(), ", ") + " or " + phrases.back();
}

static Explanation explainMismatch(const SyntaxError &error) {
  // Much can follow a whole process; what would close it comes last.
  std::string expected =
      error.expects("'+'") ? "expected an operator or " + error.expected.back()
                           : "expected " + listAlternatives(error.expected);
  if (error.isCutShort && !error.accepted.empty())
    return {error.before().take_back(0),
            expected + " after " + quoteExcerpt(error.before())};
  return {error.found, expected + ", found " +
                           (error.found.empty() ? "the end of the input"
                                                : quoteExcerpt(error.found))};
}

/// A missing quote pairs up with the next one, however far away that is.
static void noteLongString(const SyntaxError &error, Diagnostics &diagnostics) {
  for (StringRef token : error.accepted)
    if (token.find_first_of("\r\n") != StringRef::npos)
      return diagnostics.note(startOf(token),
                              "this quoted name runs past the end of its line; "
                              "is its closing '\"' missing?");
}

void frontend::report(const SyntaxError &error, const Dialect &dialect,
                      Diagnostics &diagnostics) {
  std::optional<Explanation> explanation = dialect.explain(error);
  if (!explanation && error.isBadToken)
    explanation = explainBadToken(error.found, error.rest);
  if (!explanation)
    explanation = explainMismatch(error);
  diagnostics.error(startOf(explanation->token), explanation->message);
  noteLongString(error, diagnostics);
}

const Language *frontend::guessLanguage(StringRef text) {
  const Language *guess = nullptr;
  Resemblance best = Resemblance::None;
  for (const Language *language : languages) {
    // This sign is at best weak, and takes a pass over the whole text.
    if (language == &pifraLanguage && best > Resemblance::Weak)
      continue;
    Resemblance resemblance = language->resembles(text);
    if (resemblance == best)
      guess = nullptr;
    else if (resemblance > best)
      guess = language;
    best = std::max(best, resemblance);
  }
  return guess;
}

bool frontend::reportOtherLanguage(StringRef text, SMLoc loc,
                                   const Dialect &dialect,
                                   Diagnostics &diagnostics) {
  const Language *guess = guessLanguage(text);
  if (!guess || guess == &dialect.language)
    return false;
  diagnostics.error(loc, "this looks like " + guess->noun + ", not " +
                             dialect.language.noun +
                             "; read it with --from=" + guess->name);
  return true;
}

std::optional<Explanation> frontend::explainSign(const SyntaxError &error) {
  StringRef sign = error.found, rest = error.rest, next = takeRoughToken(rest);
  if (sign == "#" && error.expects("'!='"))
    return error.say("'#' is a mismatch in another syntax; write '!='");
  if (!isOneCharacter(sign) || next.empty() || isWord(sign) ||
      isSpace(firstCharacter(sign).code) || StringRef("\"/]").contains(sign))
    return std::nullopt;
  bool isSymbol =
      error.expects("a tape symbol") && (next == "/" || next == "]");
  bool isName = error.expects("a name") && error.isBadToken && sign != "$" &&
                StringRef(",)>").contains(next);
  if (!isSymbol && !isName)
    return std::nullopt;
  return error.say("write \"" + Twine(sign == "\\" ? "\\" : "") + sign +
                   "\" to use this sign as a " +
                   (isSymbol ? "tape symbol" : "name"));
}

Explanation frontend::explainKeyword(StringRef keyword) {
  return {keyword, quoteExcerpt(keyword) + " is a keyword; write \"" +
                       keyword.str() + "\" to use it as a name"};
}

#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {{"statement", "a rule, 'initial' or 'names'"},
                              {"symbol", "a tape symbol"},
                              {"label", "a label"},
                              {"guard", "a guard"},
                              {"name", "a name"},
                              {"term", "a state"},
                              {"VARIABLE", "a variable"},
                              {"ARROW", "'->'"},
                              {"UNEQUAL", "'!='"}};
constexpr StringRef keywords[] = {"initial", "names", "if", "fresh",
                                  "tau",     "τ",     "_"};

/// Whether `text` starts with a state and an arrow.
bool startsRule(StringRef text) {
  StringRef token = takeRoughToken(text);
  if (!isWord(token) && token.take_front() != "\"")
    return false;
  for (token = takeRoughToken(text); token == "'";)
    token = takeRoughToken(text);
  if (token == "(") {
    do
      token = takeRoughToken(text);
    while (token != ")" && token != "(" && !token.empty());
    token = takeRoughToken(text);
  }
  return startsArrow(token, text);
}

bool startsStatement(StringRef text, bool isFirstOnLine) {
  return opensStatement(text, "initial") || opensStatement(text, "names") ||
         (isFirstOnLine && startsRule(text));
}

bool isArrow(StringRef token) {
  StringRef first = takeRoughToken(token);
  return startsArrow(first, token);
}

/// Whether a quoted word would have done.
bool expectsWord(const SyntaxError &error) {
  // These are the phrases for rules, as opposed to those for tokens.
  return llvm::any_of(phrases, [&](const Phrase &phrase) {
    return phrase.symbol.front() >= 'a' && error.expects(phrase.words);
  });
}

std::optional<Explanation> explainKeywordUse(const SyntaxError &error) {
  if (llvm::is_contained(keywords, error.found) && expectsWord(error))
    return explainKeyword(error.found);
  StringRef previous = error.before();
  if (llvm::is_contained(keywords, previous) &&
      (error.found == "(" || error.found == "<" || isArrow(error.found)))
    return explainKeyword(previous);
  if (error.accepted.size() == 1 && isWord(error.found) &&
      (previous == "init" || previous == "start" ||
       isTypoFor(previous, "initial")) &&
      previous != "initial")
    return Explanation{previous, "unknown statement " + quoteExcerpt(previous) +
                                     "; did you mean 'initial'?"};
  return std::nullopt;
}

const char *explainMisplaced(const SyntaxError &error) {
  StringRef found = error.found;
  if (found == "/" && error.rest.take_front() == "*")
    return "a table has only '//' comments";
  if (found == "*")
    return "'*' stands only for a whole tape symbol, as in '[*/*]'";
  if (found == "^")
    return "'^' stands only before a name that is sent, as in 'a<^$z>'";
  if (found == "$")
    return "expected a word directly after '$'";
  if (error.before() == "fresh" && isWord(found))
    return "'fresh' takes a variable, such as '$z'";
  if (found.take_front() == "$" && !error.isBadToken &&
      (error.accepted.empty() || error.expects("a tape symbol") ||
       error.expects("a state")))
    return "a variable is no state or symbol; attach it to a tag, as in "
           "'n($x)'";
  return nullptr;
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isCutShort)
    return std::nullopt;
  if (auto explanation = explainSign(error))
    return explanation;
  if (const char *message = explainMisplaced(error))
    return error.say(message);
  return explainKeywordUse(error);
}

} // namespace

const Dialect frontend::rtmDialect{rtmLanguage, phrases, explain,
                                   startsStatement};

/// The signs of a table are `initial s`, and a `/` somewhere after an arrow.
Resemblance frontend::resemblesRtm(StringRef text) {
  bool hasArrow = false;
  while (!text.empty()) {
    StringRef token = takeRoughToken(text);
    hasArrow |= startsArrow(token, text);
    if ((hasArrow && token == "/") ||
        (token == "initial" && precedesWordOnItsLine(token, text)))
      return Resemblance::Strong;
  }
  return Resemblance::None;
}

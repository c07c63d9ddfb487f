#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {
    {"process", "a process"}, {"NAME", "a name"}, {"APOSTROPHE", "\"'\""}};

bool startsStatement(StringRef text, bool isFirstOnLine) {
  return isFirstOnLine && startsDefinition(text);
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (auto explanation =
          explainForeignSyntax(error, "'$x.P'", "the definition 'Q = P | Q'"))
    return explanation;
  if (error.found == "#")
    return explainBadToken(error.found, error.rest);
  if (error.before() == "new" && isWord(error.found))
    return error.say("pifra writes a restriction as '$x.P'");
  if (error.found == ";")
    return error.say("pifra's statements do not end in ';'");
  if (error.found == "!" && error.expects("a process"))
    return error.say("pifra has no '!'; write 'P = Q | P' to replicate Q");
  if ((error.found == "." && error.accepted.empty()) ||
      (error.found == "," && error.expects("'>'")))
    return error.say(
        "pifra's prefixes carry exactly one name: 'a(x).P' or 'a<x>.P'");
  if (error.before() == ">" && !error.isBadToken)
    return Explanation{error.before().take_back(0),
                       "expected '.' after the output; pifra needs a final "
                       "'.0'"};
  return std::nullopt;
}

bool isNeverPifra(StringRef previous, StringRef token, StringRef next) {
  if (token == "!")
    return next != "=";
  if (token == ">")
    return next != ".";
  if (token == "new")
    return isWord(next);
  if (isWord(token) && next == ".")
    return previous != "$";
  return token == ";" || token.front() == '"';
}

/// Whether this is typical of a table or a list of settings.
bool isUnlikeProcess(StringRef previous, StringRef token, StringRef next) {
  if (!isWord(token))
    return !StringRef("=()|+,[]!#.<>").contains(token) ||
           (token == "[" && next == "]");
  return isWord(previous) && isWord(next) &&
         StringRef(previous.end(), next.begin() - previous.end())
                 .find_first_of("\r\n") == StringRef::npos;
}

} // namespace

const Dialect frontend::pifraDialect{pifraLanguage, phrases, explain,
                                     startsStatement};

/// Only pifra has `$x.` and `a'<`. Any other process passes for pifra's if it
/// has nothing that pifra lacks; without a prefix, it must look the part too.
/// As pifra has no keywords, the signs of every other language count for more.
Resemblance frontend::resemblesPifra(StringRef text) {
  bool isProcess = false, isRuledOut = false, hasPrefix = false, isOdd = false;
  StringRef previous, token = takeRoughToken(text);
  while (!token.empty()) {
    StringRef next = takeRoughToken(text), rest = text;
    if ((token == "$" && isWord(next) && takeRoughToken(rest) == ".") ||
        (token == "'" && next == "<"))
      return Resemblance::Weak;
    isProcess |= token == "=" || token == "." || token == "0";
    isRuledOut |= isNeverPifra(previous, token, next);
    hasPrefix |= (token == ")" || token == ">") && next == ".";
    isOdd |= isUnlikeProcess(previous, token, next);
    previous = token;
    token = next;
  }
  return isProcess && !isRuledOut && (hasPrefix || !isOdd) ? Resemblance::Weak
                                                           : Resemblance::None;
}

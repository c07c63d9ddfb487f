// Words syntax errors, and explains the mistakes that the languages share: text
// that is no token, and the notations of other tools.

#include "Frontend/Dialect.h"

#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

std::optional<Explanation> SyntaxError::sayFirst(ArrayRef<Advice> table) const {
  for (const Advice &advice : table)
    if (advice.applies)
      return say(advice.message);
  return std::nullopt;
}

namespace {

/// Characters that word processors and typesetters put in place of ours.
constexpr std::pair<StringRef, StringRef> lookalikes[] = {
    {"“”„«»", "\""}, {"‘’′´", "'"}, {"⟨〈‹＜", "<"}, {"⟩〉›＞", ">"},
    {"∣│｜‖∥", "|"}, {"·․。", "."}, {"；", ";"},     {"，", ","},
    {"（", "("},     {"）", ")"},   {"：", ":"},     {"∗", "*"}};

Explanation explainStrayByte(StringRef byte) {
  return {byte, "byte " + firstCharacter(byte).notation() +
                    " is not UTF-8; the file may be in Latin-1 or another code "
                    "page: save it as UTF-8"};
}

Explanation explainBadString(StringRef token) {
  for (StringRef rest = token.drop_front(); !rest.empty();) {
    StringRef character = takeCharacter(rest);
    if (firstCharacter(character).isStrayByte())
      return explainStrayByte(character);
    if (character != "\\")
      continue;
    StringRef escaped = takeCharacter(rest);
    if (escaped != "\\" && escaped != "\"")
      return {character, "unknown escape " +
                             quoteExcerpt("\\" + escaped.str()) +
                             R"(; a quoted name has only '\"' and '\\')"};
  }
  return {token, "unterminated quoted name: its closing '\"' is missing"};
}

Explanation explainDirective(StringRef sign, StringRef rest) {
  StringRef word = takeRoughToken(rest);
  std::string message = quoteExcerpt((sign + word).str()) +
                        " looks like a directive of another tool, and rtmpi "
                        "has none; ";
  if (word == "include" || word == "import")
    return {sign,
            message + "π source reads another file with 'import \"FILE\";'"};
  if (word == "global" || word == "free" || word == "public")
    return {sign, message + "leave it out, as a name without a binder is a "
                            "public constant"};
  return {sign, message + "a comment starts with '//'"};
}

/// The token before the list of names that ends at the error, if there is one.
StringRef beforeNames(const SyntaxError &error) {
  size_t distance = 1;
  while (isWord(error.before(distance)) && error.before(distance + 1) == ",")
    distance += 2;
  return isWord(error.before(distance)) ? error.before(distance + 1)
                                        : StringRef();
}

} // namespace

std::optional<Explanation> frontend::explainBadToken(StringRef token,
                                                     StringRef rest) {
  if (token.contains('"'))
    return explainBadString(token.substr(token.find('"')));
  if (token.take_front(2) == "/*")
    return Explanation{token, "unterminated comment: its '*/' is missing"};
  if ((token == "#" || token == "%") && isWord(rest))
    return explainDirective(token, rest);
  if (token == "#" || token == "%" || (token == "-" && rest.consume_front("-")))
    return Explanation{token, "a comment starts with '//'"};
  Character character = firstCharacter(token);
  if (character.isStrayByte())
    return explainStrayByte(token);
  if (character.code > ' ' && character.code < 0x7F)
    return std::nullopt;
  std::string message = "unexpected character " + character.notation();
  for (auto [characters, plain] : lookalikes)
    if (characters.contains(token))
      return Explanation{token,
                         message + "; write " + plain.str() + " instead"};
  if (character.code >= 0x300 && character.code < 0x370)
    message += "; write an accented letter as one character, or quote the name";
  else if (character.code == '\x1B')
    message += "; remove the terminal's colour codes from the file";
  else if (character.code < ' ')
    message += "; is this a text file?";
  return Explanation{token, message};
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

std::optional<Explanation>
frontend::explainForeignSyntax(const SyntaxError &error, StringRef restriction,
                               StringRef replication) {
  StringRef found = error.found, before = error.before(), rest = error.rest;
  StringRef next = takeRoughToken(rest);
  auto isNew = [](StringRef token) { return token == "new" || token == "ν"; };
  auto restricts = [&](const std::string &form) {
    return "'" + form + "' is a restriction in another syntax; write " +
           restriction.str();
  };
  bool followsNew = isNew(beforeNames(error));
  bool followsChannel = isWord(before) && error.expects("'<'");
  return error.sayFirst(
      {{isNew(before) && found == "(", restricts("new(x) P")},
       {followsNew && found == "in", restricts("new x in P")},
       {followsNew && found == ";", restricts("new x; P")},
       {followsNew && found == ":", restricts("new x: T")},
       {followsNew && (found == "(" || isCapitalised(found)),
        restricts("new x P")},
       {before == "(" && found == "^", restricts("(^x)P")},
       {before == "nu" && isWord(found), restricts("(nu x)P")},
       {found == "\\" && error.expects("'+'"), restricts("P \\ {x}")},
       {found == "*" && error.expects("a process"),
        "'*P' is a replication in another syntax; write " + replication.str()},
       {found == "?" || (followsChannel && found == "!"),
        "prefixes with '?' and '!' are the syntax of CSP and Pict; write "
        "'a(x).P' to receive and 'a<x>.P' to send"},
       {followsChannel && found == "[",
        "'a[x]' is an output in another syntax; write 'a<x>.P'"},
       {error.expects("'+'") && startsArrow(found, error.rest),
        "'a -> P' is a prefix in the syntax of CSP; write '.' for the arrow"},
       {before == "|" && found == "|",
        "'P || Q' is a parallel composition in another syntax; write 'P | Q'"},
       {before == "if" && isWord(found) && next != ".",
        "'if' is a test in another syntax; write '([x = y]P) + ([x != y]Q)'"},
       {error.expects("'='") && found == ":" && next == "=",
        "':=' belongs to another syntax; write '='"}});
}

static Explanation explainMismatch(const SyntaxError &error) {
  // Much can follow a whole process; what would close it comes last.
  std::string others =
      error.expects("'+'")
          ? "an operator"
          : llvm::join(ArrayRef<std::string>(error.expected).drop_back(), ", ");
  std::string expected = "expected " + others + (others.empty() ? "" : " or ") +
                         error.expected.back();
  if (error.isCutShort && !error.accepted.empty())
    return {error.before().take_back(0),
            expected + " after " + quoteExcerpt(error.before())};
  return {error.found, expected + ", found " +
                           (error.found.empty() ? "the end of the input"
                                                : quoteExcerpt(error.found))};
}

void frontend::report(const SyntaxError &error, const Dialect &dialect,
                      Diagnostics &diagnostics) {
  std::optional<Explanation> explanation = dialect.explain(error);
  if (!explanation && error.isBadToken)
    explanation = explainBadToken(error.found, error.rest);
  if (!explanation)
    explanation = explainMismatch(error);
  diagnostics.error(startOf(explanation->token), explanation->message);
  // A missing quote pairs up with the next one, however far away that is.
  for (StringRef token : error.accepted)
    if (token.find_first_of("\r\n") != StringRef::npos)
      return diagnostics.note(startOf(token),
                              "this quoted name runs past the end of its line; "
                              "is its closing '\"' missing?");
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

// Messages for text that is no token in any of the languages.

#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

/// Characters that word processors and typesetters put in place of ours.
struct Lookalike {
  StringRef characters, plain;
};

constexpr Lookalike lookalikes[] = {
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

std::string adviceFor(StringRef character, uint32_t code) {
  for (const Lookalike &lookalike : lookalikes)
    if (lookalike.characters.contains(character))
      return "; write " + lookalike.plain.str() + " instead";
  if (code >= 0x300 && code < 0x370)
    return "; write an accented letter as one character, or quote the name";
  if (code == '\x1B')
    return "; remove the terminal's colour codes from the file";
  return code < ' ' ? "; is this a text file?" : "";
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
  return Explanation{token, "unexpected character " + character.notation() +
                                adviceFor(token, character.code)};
}

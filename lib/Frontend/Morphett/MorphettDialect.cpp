#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {{"field", "a state"},
                              {"symbol", "a symbol of one character"},
                              {"MOVE", "a direction ('l', 'r' or '*')"},
                              {"BREAKPOINT", "'!'"},
                              {"END", "the end of the line"}};
constexpr size_t fieldsOfRule = 5;

/// Reading resumes at the end of a faulty line, which is an empty statement.
bool startsStatement(StringRef text, bool /*isFirstOnLine*/) {
  return StringRef(";\r\n").contains(text.front());
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isBadToken)
    return std::nullopt;
  StringRef first = error.accepted.empty() ? "" : error.accepted.front();
  for (StringRef field : {first, error.found})
    if (field.take_front(2) == "//" || field.take_front() == "#")
      return Explanation{field, "a comment starts with ';'"};
  if (first.take_back() == ",")
    return Explanation{first.take_back(),
                       "the fields of a rule are separated by spaces alone"};
  return std::nullopt;
}

/// Returns the first fields of a line, and one too many if it has that many.
SmallVector<StringRef> splitFields(StringRef line) {
  SmallVector<StringRef> fields;
  bool isInField = false;
  for (line = line.split(';').first;
       !line.empty() && fields.size() <= fieldsOfRule + 1;) {
    StringRef character = takeCharacter(line);
    bool isVisible = !isSpace(firstCharacter(character).code);
    if (isVisible && isInField)
      fields.back() = {fields.back().data(),
                       fields.back().size() + character.size()};
    else if (isVisible)
      fields.push_back(character);
    isInField = isVisible;
  }
  if (fields.size() == fieldsOfRule + 1 && fields.back() == "!")
    fields.pop_back();
  return fields;
}

/// Such a line has a word after `l`, `r` or `*`. Outside comments and quotes,
/// only an agent's arguments and a table's `R if` look like that.
bool isPlainRule(ArrayRef<StringRef> fields) {
  auto isState = [](StringRef field) { return isWord(field) || field == "*"; };
  return fields.size() == fieldsOfRule && isState(fields[0]) &&
         isOneCharacter(fields[1]) && isOneCharacter(fields[2]) &&
         isOneCharacter(fields[3]) && StringRef("lLrR*").contains(fields[3]) &&
         isState(fields[4]) && fields[4] != "if";
}

/// Whether, in another language, what follows may be quoted or a comment.
bool mayHideRule(StringRef line) {
  if (line.ltrim().take_front(2) == "//")
    return false;
  return line.contains('"') || line.contains("/*") || line.contains("//");
}

} // namespace

const Dialect frontend::morphettDialect{morphettLanguage, phrases, explain,
                                        startsStatement};

/// The sign is a rule among the first lines. A comment after `;` may hold the
/// signs of any other language, so this one must count for more than those.
Resemblance frontend::resemblesMorphett(StringRef text) {
  constexpr unsigned mostOtherLines = 10;
  // No other language can start with `;`.
  bool startsWithComment = text.ltrim().take_front() == ";";
  StringRef rest = text;
  for (unsigned others = 0; !rest.empty() && others <= mostOtherLines;) {
    StringRef line = takeLine(rest);
    consumeLineEnd(rest);
    SmallVector<StringRef> fields = splitFields(line);
    bool isRule = isPlainRule(fields);
    if (!startsWithComment &&
        mayHideRule(isRule ? line.split(';').first : line))
      break;
    if (isRule)
      return resemblesAgents(text) == Resemblance::None ? Resemblance::Certain
                                                        : Resemblance::None;
    others += !fields.empty();
  }
  return Resemblance::None;
}

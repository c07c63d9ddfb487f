#include "Frontend/TokenText.h"

#include "Support/Utf8.h"

#include "llvm/Support/Unicode.h"

using namespace rtmpi;

std::string frontend::unquote(StringRef token) {
  if (!token.consume_front("\""))
    return token.str();
  std::string spelling;
  for (size_t i = 0; i + 1 < token.size(); ++i)
    spelling += token[i] == '\\' ? token[++i] : token[i];
  return spelling;
}

bool frontend::isSpace(uint32_t code) {
  return code <= ' ' || code == 0xA0 || (code >= 0x2000 && code <= 0x200B) ||
         code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F ||
         code == 0x3000 || code == 0xFEFF;
}

bool frontend::isWord(StringRef token) {
  if (token.empty())
    return false;
  uint32_t code = firstCharacter(token).code;
  if (code < 0x80)
    return llvm::isAlnum(token.front()) || code == '_';
  bool isSymbol = code >= 0x2000 && code < 0x2C00;
  return !isSymbol && !isSpace(code);
}

bool frontend::isCapitalised(StringRef token) {
  if (token.empty())
    return false;
  int code = static_cast<int>(firstCharacter(token).code);
  return llvm::sys::unicode::foldCharSimple(code) != code;
}

bool frontend::isOneCharacter(StringRef text) {
  return !text.empty() && firstCharacter(text).size == text.size();
}

static void skipSpacesAndComments(StringRef &text) {
  while (!text.empty()) {
    if (frontend::isSpace(firstCharacter(text).code))
      takeCharacter(text);
    else if (text.consume_front("//"))
      frontend::takeLine(text);
    // In a table, `[d/*]` opens no comment.
    else if (text.take_front(3) != "/*]" && text.consume_front("/*"))
      text = text.substr(text.split("*/").first.size() + 2);
    else
      return;
  }
}

StringRef frontend::takeRoughToken(StringRef &text) {
  skipSpacesAndComments(text);
  StringRef start = text;
  if (text.consume_front("\"")) {
    while (!text.empty() && !text.consume_front("\""))
      text = text.substr(text.front() == '\\' ? 2 : 1);
  } else if (!text.empty() && isWord(takeCharacter(text))) {
    while (isWord(text))
      takeCharacter(text);
  }
  return start.drop_back(text.size());
}

bool frontend::opensStatement(StringRef text, StringRef keyword) {
  if (text.take_front(keyword.size()) != keyword)
    return false;
  StringRef first = takeRoughToken(text), next = takeRoughToken(text);
  if (first != keyword || next.empty())
    return false;
  if (next == "(")
    return next.begin() != first.end();
  return isWord(next) || StringRef("\"![").contains(next.front());
}

bool frontend::startsDefinition(StringRef text) {
  if (!isWord(takeRoughToken(text)))
    return false;
  StringRef next = takeRoughToken(text);
  if (next != "(")
    return next == "=";
  do
    next = takeRoughToken(text);
  while (next == "," || isWord(next));
  return next == ")" && takeRoughToken(text) == "=";
}

bool frontend::precedesWordOnItsLine(StringRef token, StringRef rest) {
  StringRef next = takeRoughToken(rest);
  StringRef gap = span(token.take_back(0), next.take_front(0));
  return isWord(next) && gap.find_first_of("\r\n") == StringRef::npos;
}

bool frontend::consumeNestedComment(StringRef &text, size_t maxDepth) {
  size_t depth = 0;
  while (!text.empty()) {
    if (text.take_front(2) == "(*") {
      if (++depth > maxDepth)
        return false;
      text = text.drop_front(2);
    } else if (!text.consume_front("*)")) {
      text = text.drop_front();
    } else if (--depth == 0) {
      return true;
    }
  }
  return false;
}

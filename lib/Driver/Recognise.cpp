// A keyword alone does not decide: `init -> def : a [_/_] R;` is a rule. Only
// a table has an arrow or starts a statement with `initial`.

#include "Driver/Recognise.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;

static StringRef dropString(StringRef text) {
  size_t end = 1;
  while (end < text.size() && text[end] != '"')
    end += text[end] == '\\' ? 2 : 1;
  return text.substr(end + 1);
}

/// Drops spaces, comments and strings. A table's first arrow comes before its
/// first `[d/*]`, so that is never taken for a comment.
static StringRef dropTrivia(StringRef text) {
  while (true) {
    text = text.ltrim();
    if (text.consume_front("//"))
      text = text.split('\n').second;
    else if (text.consume_front("/*"))
      text = text.split("*/").second;
    else if (text.take_front() == "\"")
      text = dropString(text);
    else
      return text;
  }
}

static StringRef takeToken(StringRef &text) {
  text = dropTrivia(text);
  StringRef token =
      text.take_while([](char c) { return llvm::isAlnum(c) || c == '_'; });
  if (token.empty())
    token = text.take_front(text.take_front(2) == "->" ? 2 : 1);
  text = text.drop_front(token.size());
  return token;
}

namespace {
enum class Language : uint8_t { Unknown, Rtm, Pi };
} // namespace

static Language recognise(StringRef text) {
  StringRef firstWord;
  for (StringRef token = takeToken(text); !token.empty();
       token = takeToken(text)) {
    if (firstWord.empty())
      firstWord = token;
    if (token == "->" || (token == ";" && firstWord == "initial"))
      return Language::Rtm;
    if (token != ";")
      continue;
    if (firstWord == "def" || firstWord == "init")
      return Language::Pi;
    firstWord = {};
  }
  return Language::Unknown;
}

bool driver::looksLikeRtm(StringRef text) {
  return recognise(text) == Language::Rtm;
}

bool driver::looksLikePi(StringRef text) {
  return recognise(text) == Language::Pi;
}

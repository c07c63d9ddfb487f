#include "Frontend/Language.h"

#include "Frontend/Frontend.h"
#include "Frontend/TokenText.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

/// What a text shows of each language. A weak sign decides only where there is
/// no strong one.
struct Signs {
  bool pi = false, rtm = false, pifra = false;
  bool weaklyPifra = false, weaklyNotPifra = false;
};

/// A token with its neighbours.
struct Window {
  StringRef previous, token, next;
};

bool isOnlyPifra(Window window, StringRef rest) {
  if (window.token == "$")
    return isWord(window.next) && takeRoughToken(rest) == ".";
  return window.token == "'" && window.next == "<";
}

bool isNeverPifra(Window window) {
  auto [previous, token, next] = window;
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

Signs collectSigns(StringRef text) {
  Signs signs;
  Window window{{}, {}, takeRoughToken(text)};
  while (!window.next.empty()) {
    window = {window.token, window.next, takeRoughToken(text)};
    StringRef token = window.token;
    StringRef fromToken(token.begin(), text.end() - token.begin());
    bool mayOpen = window.previous.empty() || window.previous == ";";
    auto opens = [&](StringRef keyword) {
      return token == keyword && opensStatement(fromToken, keyword);
    };
    signs.pi |= opens("def") || opens("init");
    signs.rtm |= (mayOpen && opens("initial")) ||
                 startsArrow(token, fromToken.drop_front(token.size()));
    signs.pifra |= isOnlyPifra(window, text);
    signs.weaklyPifra |= token == "=" || token == "." || token == "0";
    signs.weaklyNotPifra |= isNeverPifra(window);
  }
  return signs;
}

} // namespace

bool frontend::opensStatement(StringRef text, StringRef keyword) {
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

Language frontend::guessLanguage(StringRef text) {
  Signs signs = collectSigns(text);
  if (signs.pi && signs.rtm)
    return Language::Unknown;
  if (signs.pi || signs.rtm)
    return signs.pi ? Language::Pi : Language::Rtm;
  if (signs.pifra || (signs.weaklyPifra && !signs.weaklyNotPifra))
    return Language::Pifra;
  return Language::Unknown;
}

bool rtmpi::looksLikePifra(StringRef text) {
  return guessLanguage(text) == Language::Pifra;
}

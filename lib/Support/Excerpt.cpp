#include "Support/Excerpt.h"

#include "Support/Utf8.h"

#include "llvm/Support/Unicode.h"
#include "llvm/Support/WithColor.h"

using namespace rtmpi;

namespace {

constexpr size_t tabStop = 8;
/// How many characters are shown of a line, and of a quoted piece.
constexpr size_t lineLength = 120, quoteLength = 48;

/// Text as a terminal shows it.
struct Display {
  /// Appends at most `limit` characters, and an ellipsis if that is not all.
  void append(StringRef source, size_t limit = SIZE_MAX) {
    for (; !source.empty() && limit != 0; --limit)
      appendCharacter(takeCharacter(source));
    if (!source.empty())
      appendAscii("...");
  }

  void appendCharacter(StringRef bytes) {
    int columns = llvm::sys::unicode::columnWidthUTF8(bytes);
    if (bytes == "\t")
      return appendAscii(std::string(tabStop - width % tabStop, ' '));
    if (columns < 0)
      return appendAscii("<" + firstCharacter(bytes).notation() + ">");
    text += bytes;
    width += columns;
  }

  void appendAscii(StringRef ascii) {
    text += ascii;
    width += ascii.size();
  }

  std::string text;
  size_t width = 0;
};

StringRef dropCharacters(StringRef text, size_t count) {
  for (; count != 0; --count)
    takeCharacter(text);
  return text;
}

} // namespace

TextPosition::TextPosition(StringRef text, const char *place) {
  StringRef head = text.take_front(place - text.begin());
  line += head.count('\n') + head.count('\r') - head.count("\r\n");
  size_t lastBreak = head.find_last_of("\r\n");
  before = lastBreak == StringRef::npos ? head : head.drop_front(lastBreak + 1);
  after = text.slice(head.size(), text.find_first_of("\r\n", head.size()));
  for (StringRef rest = before; !rest.empty(); takeCharacter(rest))
    ++column;
}

void rtmpi::printLineWithCaret(const TextPosition &position, raw_ostream &out) {
  size_t leading = position.column - 1;
  size_t shown = leading < lineLength - 20 ? leading : lineLength / 2;
  Display display;
  if (shown < leading)
    display.appendAscii("...");
  display.append(dropCharacters(position.before, leading - shown));
  size_t indent = display.width;
  display.append(position.after, lineLength - shown);
  out << display.text << '\n';
  llvm::WithColor(out.indent(indent), raw_ostream::GREEN, /*Bold=*/true) << '^';
  out << '\n';
}

std::string rtmpi::quoteExcerpt(StringRef text) {
  Display display;
  display.append(text, quoteLength);
  return "'" + display.text + "'";
}

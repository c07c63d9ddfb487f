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
    for (; !source.empty() && limit != 0; --limit) {
      StringRef bytes = takeCharacter(source);
      int columns = llvm::sys::unicode::columnWidthUTF8(bytes);
      if (bytes == "\t") {
        append(std::string(tabStop - width % tabStop, ' '));
      } else if (columns < 0) {
        append("<" + firstCharacter(bytes).notation() + ">");
      } else {
        text += bytes;
        width += columns;
      }
    }
    if (!source.empty())
      append("...");
  }

  std::string text;
  size_t width = 0;
};

} // namespace

TextPosition::TextPosition(StringRef text, const char *place) {
  StringRef head = text.take_front(place - text.begin());
  line += head.count('\n') + head.count('\r') - head.count("\r\n");
  before = head.drop_front(head.find_last_of("\r\n") + 1);
  after = text.slice(head.size(), text.find_first_of("\r\n", head.size()));
  for (StringRef rest = before; !rest.empty(); takeCharacter(rest))
    ++column;
}

void rtmpi::printLineWithCaret(const TextPosition &position, raw_ostream &out) {
  size_t leading = position.column - 1;
  size_t shown = leading < lineLength - 20 ? leading : lineLength / 2;
  Display display;
  if (shown < leading)
    display.append("...");
  StringRef before = position.before;
  for (; leading > shown; --leading)
    takeCharacter(before);
  display.append(before);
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

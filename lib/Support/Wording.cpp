#include "Support/Wording.h"

#include "Support/Utf8.h"

#include "llvm/Support/Unicode.h"
#include "llvm/Support/WithColor.h"

#include <algorithm>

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

/// Returns nothing if the mistakes are too many for a typo.
static std::optional<unsigned> countMistakes(StringRef written,
                                             StringRef meant) {
  if (written.equals_insensitive(meant))
    return 0;
  // The comparisons take quadratic time, and nobody types words this long.
  constexpr size_t maxLength = 100;
  if (written.size() < 2 || written.size() > maxLength)
    return std::nullopt;
  std::string word = written.lower(), choice = meant.lower();
  bool isShortened = word.size() > 2 && choice.starts_with(word);
  if (isShortened || std::is_permutation(word.begin(), word.end(),
                                         choice.begin(), choice.end()))
    return 1;
  unsigned limit = (word.size() + 1) / 3;
  unsigned edits =
      StringRef(word).edit_distance(choice, /*AllowReplacements=*/true, limit);
  return edits <= limit ? std::optional(edits) : std::nullopt;
}

bool rtmpi::isTypoFor(StringRef written, StringRef meant) {
  return countMistakes(written, meant).has_value();
}

std::optional<std::string> rtmpi::findNearest(StringRef word,
                                              ArrayRef<std::string> choices) {
  std::optional<std::string> nearest;
  std::optional<unsigned> fewest;
  for (StringRef choice : choices) {
    std::optional<unsigned> mistakes =
        countMistakes(word.ltrim("-."), choice.ltrim("-."));
    if (mistakes && (!fewest || *mistakes < *fewest)) {
      fewest = mistakes;
      nearest = choice.str();
    }
  }
  return nearest;
}

std::string rtmpi::didYouMean(const std::optional<std::string> &word) {
  return word ? "; did you mean " + quoteExcerpt(*word) + "?" : "";
}

// Reads the one-line format of the busy beaver community, such as
// `1RB1LB_1LA1RZ`. The rows are the states A, B, … and have a transition for
// each of the symbols 0, 1, …, of which 0 is the blank. A letter that has no
// row halts. As in the tools of sligocki/busy-beaver, `---` acts as `1RZ`.
//
// The community lays out one table in all of these ways:
//
//   1RB1LB_1LA1RZ      the standard, which may be wrapped at a `_`
//   1RB1LB1LA1RZ       bbchallenge's older form
//   1RB 1LB  1LA 1RZ   a wider gap starts a row
//   1RB1LB 1LA1RZ      a word for each row
//
// In the last two, each row may also have a line of its own.

#include "Frontend/Dialect.h"
#include "Frontend/Refusal.h"
#include "Support/Utf8.h"

#include <utility>

using namespace rtmpi;
using namespace rtmpi::classical;
using namespace rtmpi::frontend;

namespace {

constexpr size_t transitionSize = 3, mostStates = 26, mostSymbols = 10;
constexpr StringRef undefined = "---";

/// A row has at least one piece of text where a transition should stand.
using Row = SmallVector<StringRef, 2>;

bool isTransition(StringRef text) {
  return text == undefined ||
         (text.size() == transitionSize && llvm::isDigit(text[0]) &&
          StringRef("LRlr").contains(text[1]) && llvm::isAlpha(text[2]));
}

bool startsTransition(StringRef text) {
  return isTransition(text.take_front(transitionSize));
}

/// Lists of machines also come as CSV.
bool startsWithSeparator(StringRef text) {
  return isSpace(firstCharacter(text).code) ||
         StringRef(",;\"").contains(text.front());
}

/// Removes and returns the next word, which is empty at the end. Of a link to
/// bbchallenge.org, the word is the machine.
StringRef takeWord(StringRef &text) {
  while (!text.empty() && (startsWithSeparator(text) || text.front() == '#'))
    if (takeCharacter(text) == "#")
      takeLine(text);
  StringRef word = text;
  while (!text.empty() && !startsWithSeparator(text))
    takeCharacter(text);
  word = word.drop_back(text.size());
  StringRef path = word.split("bbchallenge.org/").second;
  path = path.substr(0, path.find_first_of("&?#/"));
  return path.empty() || word.front() == '/' ? word : path;
}

/// Whether the next words are the start of a table.
/// One transition could be a word of another language, and dashes alone a line.
bool startsMachine(StringRef text) {
  StringRef first = takeWord(text), second = first.substr(transitionSize);
  if (second.empty())
    second = takeWord(text);
  // The rest of a word may be faulty, unless it could be one such as `1right`.
  bool isLong =
      first.size() >= 2 * transitionSize && StringRef("LR-").contains(first[1]);
  return startsTransition(first) &&
         (isLong || startsTransition(second.ltrim('_'))) &&
         (first.find_first_of("LRlr") != StringRef::npos ||
          second.find_first_of("LRlr") != StringRef::npos);
}

/// Returns the text after the title, column names or number that stand before a
/// machine. If no machine follows those, the text stays whole.
StringRef skipHeading(StringRef text) {
  constexpr unsigned mostWords = 16;
  StringRef rest = text;
  for (unsigned words = 0; words != mostWords; ++words) {
    if (startsMachine(rest))
      return rest;
    // A word that mixes letters and digits may be a faulty machine.
    StringRef word = takeWord(rest);
    if (!llvm::all_of(word, llvm::isDigit) && !llvm::all_of(word, [](char c) {
          return llvm::isAlpha(c) || c == '_' || c == ':';
        }))
      break;
  }
  return text;
}

/// Whether a transition of `row` enters the state with that number.
bool enters(const Row &row, size_t state) {
  return llvm::any_of(row, [&](StringRef text) {
    return isTransition(text) &&
           static_cast<size_t>(llvm::toUpper(text.back()) - 'A') == state;
  });
}

/// If `row` is several rows with nothing between them, returns their width.
/// That is the number of symbols, as far as the transitions show it. Otherwise
/// returns 0.
size_t widthOfJoinedRows(const Row &row) {
  size_t width = 2;
  for (StringRef text : row)
    if (isTransition(text) && text != undefined)
      width = std::max<size_t>(width, text.front() - '0' + 1);
  if (row.size() % width != 0)
    return 0;
  for (size_t state = 1; state < std::min<size_t>(row.size() / width, 25);
       ++state)
    if (enters(row, state))
      return width;
  return 0;
}

/// Continues the last row, and starts another at each `_`.
void append(std::vector<Row> &rows, StringRef word) {
  for (;; rows.emplace_back()) {
    StringRef row = word.substr(0, word.find('_'));
    word = word.drop_front(row.size());
    do {
      rows.back().push_back(row.take_front(transitionSize));
      row = row.substr(transitionSize);
    } while (!row.empty());
    if (!word.consume_front("_"))
      return;
  }
}

/// Removes the words that follow `word` and are rows or transitions like it.
void takeSpacedRows(std::vector<Row> &rows, StringRef word, StringRef &text) {
  size_t lines = 1, narrowGap = 0;
  for (StringRef rest = text;; text = rest) {
    StringRef next = takeWord(rest);
    if (next.size() != word.size() || next.contains('_') ||
        !startsTransition(next))
      return;
    StringRef gap(word.end(), next.begin() - word.end());
    bool isNewLine = gap.find_first_of("\r\n") != StringRef::npos;
    if (narrowGap == 0)
      narrowGap = gap.size();
    if (isNewLine || word.size() > transitionSize || gap.size() > narrowGap) {
      // What follows a whole machine is the next one of a list.
      bool isSpacedLine = !isNewLine && word.size() == transitionSize;
      if (!isSpacedLine && rows.size() == 1 &&
          (widthOfJoinedRows(rows.front()) != 0 || !enters(rows.front(), 1)))
        return;
      if (isNewLine && rows.size() != lines++)
        return;
      rows.emplace_back();
    }
    append(rows, word = next);
  }
}

/// Removes one table from the front of `text`. It has at least one row.
std::vector<Row> takeRows(StringRef &text) {
  std::vector<Row> rows(1);
  StringRef word = takeWord(text);
  for (;; rows.emplace_back()) {
    StringRef rest = text, next = takeWord(rest);
    bool isWrapped = next.consume_front("_") || word.take_back() == "_";
    if (next.empty())
      next = takeWord(rest);
    if (!isWrapped || !startsTransition(next))
      break;
    word.consume_back("_");
    append(rows, std::exchange(word, next));
    text = rest;
  }
  append(rows, word);
  if (rows.size() == 1)
    takeSpacedRows(rows, word, text);
  return rows;
}

Resemblance resemblesBbchallenge(StringRef text) {
  // A program for Morphett's simulator may name a machine in its first comment.
  if (text.ltrim().take_front() == ";")
    return Resemblance::None;
  // A table may name its first state after one.
  if (!startsMachine(skipHeading(text)) ||
      resemblesRtm(text) != Resemblance::None)
    return Resemblance::None;
  return startsMachine(text) ? Resemblance::Certain : Resemblance::Strong;
}

struct TableReader {
  Machine read(StringRef text) {
    text = skipHeading(text);
    const std::vector<Row> written = rows = takeRows(text);
    if (rows.size() == 1)
      splitJoinedRows();
    width = rows.front().size();
    if (rows.size() > mostStates)
      fail(rows[mostStates].front(),
           "there are only 26 letters to name states with");
    if (width > mostSymbols)
      fail(rows.front()[mostSymbols],
           "a row has at most 10 transitions; put '_' between the rows");
    for (size_t symbol = 0; symbol < width; ++symbol)
      machine.symbols.intern(llvm::utostr(symbol));
    for (size_t row = 0; row < rows.size(); ++row)
      machine.states.intern(std::string(1, static_cast<char>('A' + row)));
    machine.initial = StateId(0);
    machine.initialLoc = startOf(rows.front().front());
    for (size_t row = 0; row < rows.size(); ++row)
      readRow(StateId(row), rows[row]);
    checkRest(text, written);
    return std::move(machine);
  }

  [[noreturn]] void fail(StringRef place, const Twine &message) {
    refuse(diagnostics, startOf(place), message);
  }

  /// Only two symbols are customary without `_`, so any other width is a guess.
  void splitJoinedRows() {
    Row all = rows.front();
    if (size_t joined = widthOfJoinedRows(all)) {
      rows.clear();
      for (size_t first = 0; first != all.size(); first += joined)
        rows.emplace_back(all.begin() + first, all.begin() + first + joined);
    }
    if (rows.front().size() > 2 && (rows.size() > 1 || enters(all, 1)))
      diagnostics.warning(startOf(all.front()),
                          "this is read as " + counted(rows.size(), "state") +
                              " with " + Twine(rows.front().size()) +
                              " symbols; put '_' between the rows");
  }

  void readRow(StateId state, const Row &row) {
    for (size_t symbol = 0; symbol < row.size(); ++symbol)
      readTransition(state, SymbolId(symbol), row[symbol]);
    if (row.size() != width)
      fail(row.front(), "the row of state " + machine.states[state] + " has " +
                            counted(row.size(), "transition") +
                            ", but the first has " + Twine(width));
  }

  void readTransition(StateId state, SymbolId symbol, StringRef text) {
    if (!isTransition(text))
      fail(text, "expected a transition such as '1RB' or '---', found " +
                     (text.empty() ? "nothing" : quoteExcerpt(text)));
    bool isDefined = text != undefined;
    if (isDefined && static_cast<size_t>(text[0] - '0') >= width)
      fail(text, "this writes " + text.take_front() +
                     ", but the first row has " + counted(width, "transition") +
                     ", for the symbols from 0 on");
    std::string upper = text.upper();
    StringRef meaning = isDefined ? StringRef(upper) : "1RZ";
    // In the largest machines Z has a row, and so does not halt.
    StringRef target =
        isDefined || rows.size() < mostStates ? meaning.take_back() : "halt";
    machine.rules.push_back(
        {.source = state,
         .target = machine.states.intern(target),
         .read = symbol,
         .write = machine.symbolOf(meaning.take_front()),
         .move = meaning[1] == 'L' ? Move::Left : Move::Right,
         .loc = startOf(text)});
  }

  /// Other words may follow a machine, but they must not be part of a table.
  void checkRest(StringRef rest, ArrayRef<Row> first) {
    std::vector<StringRef> others;
    StringRef stray;
    while (!rest.empty())
      if (startsMachine(rest))
        others.push_back(takeRows(rest).front().front());
      else if (StringRef word = takeWord(rest).ltrim('_');
               stray.empty() && word.take_front() != "-" &&
               startsTransition(word))
        stray = word;
    if (!others.empty()) {
      diagnostics.error(startOf(others.front()),
                        "this file lists " + Twine(1 + others.size()) +
                            " machines, and rtmpi reads only one");
      std::vector<std::string> words;
      for (const Row &row : first)
        words.push_back(llvm::join(row, ""));
      diagnostics.note("pass one on standard input, as in: echo " +
                       llvm::join(words, "_") + " | rtmpi run - --random");
    } else if (!stray.empty()) {
      diagnostics.warning(startOf(stray),
                          quoteExcerpt(stray) +
                              " is ignored, as the table ends before it");
    }
  }

  Diagnostics &diagnostics;
  std::vector<Row> rows{};
  size_t width = 0;
  Machine machine{"0"};
};

} // namespace

const frontend::Language frontend::bbchallengeLanguage{
    .name = "bbchallenge",
    .extension = "",
    .summary = "a busy beaver, such as 1RB1LB_1LA1RZ",
    .noun = "a busy beaver",
    .resembles = resemblesBbchallenge,
    .readClassical = readClassical<TableReader>};

// The community lays out one table in all of these ways:
//
//   1RB1LB_1LA1RZ      the standard, which may be wrapped at a `_`
//   1RB1LB1LA1RZ       bbchallenge's older form
//   1RB 1LB  1LA 1RZ   a wider gap starts a row
//   1RB1LB 1LA1RZ      a word for each row
//
// In the last two, each row may also have a line of its own.

#include "Frontend/Bbchallenge/Rows.h"

#include "Frontend/TokenText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <algorithm>
#include <utility>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::bbchallenge;

bool bbchallenge::isTransition(StringRef text) {
  return text == undefined ||
         (text.size() == transitionSize && llvm::isDigit(text[0]) &&
          StringRef("LRlr").contains(text[1]) && llvm::isAlpha(text[2]));
}

/// Lists of machines also come as CSV.
static bool startsWithSeparator(StringRef text) {
  return isSpace(firstCharacter(text).code) ||
         StringRef(",;\"").contains(text.front());
}

StringRef bbchallenge::takeWord(StringRef &text) {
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

/// One transition could be a word of another language, and dashes alone a line.
bool bbchallenge::startsMachine(StringRef text) {
  StringRef first = takeWord(text), second = first.substr(transitionSize);
  if (second.empty())
    second = takeWord(text);
  // The rest of a word may be faulty, unless it could be one such as `1right`.
  bool isLong = first.size() >= 2 * transitionSize &&
                (first[1] == 'L' || first[1] == 'R' || first[1] == '-');
  return isTransition(first.take_front(transitionSize)) &&
         (isLong ||
          isTransition(second.ltrim('_').take_front(transitionSize))) &&
         (first.find_first_of("LRlr") != StringRef::npos ||
          second.find_first_of("LRlr") != StringRef::npos);
}

StringRef bbchallenge::skipHeading(StringRef text) {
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

bool bbchallenge::enters(const Row &row, size_t state) {
  return llvm::any_of(row, [&](StringRef text) {
    return isTransition(text) &&
           static_cast<size_t>(llvm::toUpper(text.back()) - 'A') == state;
  });
}

size_t bbchallenge::widthOfJoinedRows(const Row &row) {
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
static void append(std::vector<Row> &rows, StringRef word) {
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
static void takeSpacedRows(std::vector<Row> &rows, StringRef word,
                           StringRef &text) {
  size_t lines = 1, narrowGap = 0;
  for (StringRef rest = text;; text = rest) {
    StringRef next = takeWord(rest);
    if (next.size() != word.size() || next.contains('_') ||
        !isTransition(next.take_front(transitionSize)))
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

std::vector<Row> bbchallenge::takeRows(StringRef &text) {
  std::vector<Row> rows(1);
  StringRef word = takeWord(text);
  for (;; rows.emplace_back()) {
    StringRef rest = text, next = takeWord(rest);
    bool isWrapped = next.consume_front("_") || word.take_back() == "_";
    if (next.empty())
      next = takeWord(rest);
    if (!isWrapped || !isTransition(next.take_front(transitionSize)))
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

// Reads the one-line format of the busy beaver community, such as
// `1RB1LB_1LA1RZ`. The rows are the states A, B, … and have a transition for
// each of the symbols 0, 1, …, of which 0 is the blank. A letter that has no
// row halts. As in the tools of sligocki/busy-beaver, `---` acts as `1RZ`.

#include "Frontend/Bbchallenge/Rows.h"
#include "Frontend/Dialect.h"
#include "Frontend/Refusal.h"
#include "Frontend/TokenText.h"
#include "Support/Counted.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::classical;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::bbchallenge;

static constexpr size_t mostStates = 26, mostSymbols = 10;

static Resemblance resemblesBbchallenge(StringRef text) {
  // A program for Morphett's simulator may name a machine in its first comment.
  if (text.ltrim().take_front() == ";")
    return Resemblance::None;
  // A table may name its first state after one.
  if (!startsMachine(skipHeading(text)) ||
      resemblesRtm(text) != Resemblance::None)
    return Resemblance::None;
  return startsMachine(text) ? Resemblance::Certain : Resemblance::Strong;
}

namespace {

std::string spell(ArrayRef<Row> rows) {
  std::vector<std::string> words;
  for (const Row &row : rows)
    words.push_back(llvm::join(row, ""));
  return llvm::join(words, "_");
}

class TableReader {
public:
  explicit TableReader(Diagnostics &diagnostics) : diagnostics(diagnostics) {}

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

private:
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
                     ", for the symbols " + "from 0 on");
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
    size_t machines = 1;
    StringRef second, stray;
    while (!rest.empty()) {
      if (startsMachine(rest)) {
        StringRef start = takeRows(rest).front().front();
        if (++machines == 2)
          second = start;
      } else if (StringRef word = takeWord(rest).ltrim('_');
                 stray.empty() && word.take_front() != "-" &&
                 isTransition(word.take_front(transitionSize))) {
        stray = word;
      }
    }
    if (machines > 1) {
      diagnostics.error(startOf(second),
                        "this file lists " + Twine(machines) +
                            " machines, and rtmpi reads only one");
      diagnostics.note("pass one on standard input, as in: echo " +
                       spell(first) + " | rtmpi run - --random");
    } else if (!stray.empty()) {
      diagnostics.warning(startOf(stray),
                          quoteExcerpt(stray) +
                              " is ignored, as the table ends before it");
    }
  }

  Diagnostics &diagnostics;
  std::vector<Row> rows;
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

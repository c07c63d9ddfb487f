// Reads the one-line format of the busy beaver community, such as
// `1RB1LB_1LA1RZ`. The rows are the states A, B, … and have a transition for
// each of the symbols 0, 1, …, of which 0 is the blank. A letter that has no
// row halts. As in the tools of sligocki/busy-beaver, `---` acts as `1RZ`.

#include "Frontend/Bbchallenge/Rows.h"
#include "Frontend/Languages.h"
#include "Frontend/Rtm/RtmDialect.h"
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

class TableReader {
public:
  TableReader(std::vector<Row> rows, Diagnostics &diagnostics)
      : diagnostics(diagnostics), rows(std::move(rows)) {}

  std::optional<Machine> read() &&;

private:
  bool fail(StringRef place, const Twine &message) {
    diagnostics.error(startOf(place), message);
    return false;
  }
  void splitJoinedRows();
  bool readRow(StateId state, const Row &row);
  bool readTransition(StateId state, SymbolId symbol, StringRef text);

  Diagnostics &diagnostics;
  std::vector<Row> rows;
  size_t width = 0;
  Machine machine{"0"};
};

} // namespace

bool TableReader::readTransition(StateId state, SymbolId symbol,
                                 StringRef text) {
  if (!isTransition(text))
    return fail(text, "expected a transition such as '1RB' or '---', found " +
                          (text.empty() ? "nothing" : quoteExcerpt(text)));
  bool isDefined = text != undefined;
  if (isDefined && static_cast<size_t>(text[0] - '0') >= width)
    return fail(text, "this writes " + text.take_front() +
                          ", but the first row has " +
                          counted(width, "transition") + ", for the symbols " +
                          "from 0 on");
  std::string upper = text.upper();
  StringRef meaning = isDefined ? StringRef(upper) : "1RZ";
  // In the largest machines Z has a row, and so does not halt.
  StringRef target =
      isDefined || rows.size() < mostStates ? meaning.take_back() : "halt";
  machine.rules.push_back({.source = state,
                           .target = machine.states.intern(target),
                           .read = symbol,
                           .write = machine.symbolOf(meaning.take_front()),
                           .move = meaning[1] == 'L' ? Move::Left : Move::Right,
                           .loc = startOf(text)});
  return true;
}

bool TableReader::readRow(StateId state, const Row &row) {
  for (size_t symbol = 0; symbol < row.size(); ++symbol)
    if (!readTransition(state, SymbolId(symbol), row[symbol]))
      return false;
  return row.size() == width ||
         fail(row.front(), "the row of state " + machine.states[state] +
                               " has " + counted(row.size(), "transition") +
                               ", but the first has " + Twine(width));
}

/// Only two symbols are customary without `_`, so any other width is a guess.
void TableReader::splitJoinedRows() {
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

std::optional<Machine> TableReader::read() && {
  if (rows.size() == 1)
    splitJoinedRows();
  width = rows.front().size();
  if (rows.size() > mostStates) {
    fail(rows[mostStates].front(),
         "there are only 26 letters to name states with");
    return std::nullopt;
  }
  if (width > mostSymbols) {
    fail(rows.front()[mostSymbols],
         "a row has at most 10 transitions; put '_' between the rows");
    return std::nullopt;
  }
  for (size_t symbol = 0; symbol < width; ++symbol)
    machine.symbols.intern(llvm::utostr(symbol));
  for (size_t row = 0; row < rows.size(); ++row)
    machine.states.intern(std::string(1, static_cast<char>('A' + row)));
  machine.initial = StateId(0);
  machine.initialLoc = startOf(rows.front().front());
  for (size_t row = 0; row < rows.size(); ++row)
    if (!readRow(StateId(row), rows[row]))
      return std::nullopt;
  return std::move(machine);
}

static std::string spell(ArrayRef<Row> rows) {
  std::vector<std::string> words;
  for (const Row &row : rows)
    words.push_back(llvm::join(row, ""));
  return llvm::join(words, "_");
}

/// Other words may follow a machine, but they must not be part of a table.
static bool checkRest(StringRef rest, ArrayRef<Row> first,
                      Diagnostics &diagnostics) {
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
  if (machines == 1) {
    if (!stray.empty())
      diagnostics.warning(startOf(stray),
                          quoteExcerpt(stray) +
                              " is ignored, as the table ends before it");
    return true;
  }
  diagnostics.error(startOf(second), "this file lists " + Twine(machines) +
                                         " machines, and rtmpi reads only one");
  diagnostics.note("pass one on standard input, as in: echo " + spell(first) +
                   " | rtmpi run - --random");
  return false;
}

static std::optional<Machine> readBbchallenge(StringRef text,
                                              Diagnostics &diagnostics) {
  text = skipHeading(text);
  std::vector<Row> rows = takeRows(text);
  std::optional<Machine> machine = TableReader(rows, diagnostics).read();
  if (!machine || !checkRest(text, rows, diagnostics))
    return std::nullopt;
  return machine;
}

const frontend::Language frontend::bbchallengeLanguage{
    .name = "bbchallenge",
    .extension = "",
    .summary = "a busy beaver, such as 1RB1LB_1LA1RZ",
    .noun = "a busy beaver",
    .resembles = resemblesBbchallenge,
    .readClassical = readBbchallenge};

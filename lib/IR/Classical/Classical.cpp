#include "IR/Classical/Classical.h"
#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::classical;

SymbolId Machine::symbolOf(StringRef character) {
  return isSpaceBlank && character == " " ? blank : symbols.intern(character);
}

Word Machine::parseWord(StringRef text) {
  std::vector<SymbolId> cells;
  std::optional<size_t> head;
  while (!text.empty()) {
    StringRef character = takeCharacter(text);
    if (character.front() != headMark)
      cells.push_back(symbolOf(character));
    else if (!head)
      head = cells.size();
  }
  return {std::move(cells), head.value_or(0)};
}

std::vector<Tape> Origin::unfold(ArrayRef<Cell> cells) const {
  std::vector<Tape> tapes(tapeCount);
  // A head tells which tape has the first cell.
  size_t turn = 0, headCount = 0;
  for (size_t place = 0; place < cells.size(); ++place)
    if (auto head = heads.find(cells[place].value_or(""));
        head != heads.end()) {
      turn = head->second.first + tapeCount - place % tapeCount;
      ++headCount;
    }
  if (headCount != tapeCount)
    return {};
  for (Cell cell : cells) {
    Tape &tape = tapes[turn++ % tapeCount];
    auto head = heads.find(cell.value_or(""));
    if (head != heads.end()) {
      tape.head = tape.cells.size();
      cell = head->second.second;
    }
    if (cell != StringRef(gap) || head != heads.end() || !tape.cells.empty())
      tape.cells.push_back(cell == StringRef(gap) ? Cell() : cell);
  }
  for (Tape &tape : tapes)
    while (tape.cells.size() > tape.head + 1 && !tape.cells.back())
      tape.cells.pop_back();
  return tapes;
}

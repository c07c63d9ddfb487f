#include "IR/Classical/ClassicalOrigin.h"

using namespace rtmpi;
using namespace rtmpi::classical;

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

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

#include "Backend/Backend.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;

/// A quoted name may hold a tab or a line break, which would split the record.
static void writeField(StringRef text, raw_ostream &out) {
  for (char c : text) {
    if (c == '\t')
      out << "\\t";
    else if (c == '\n')
      out << "\\n";
    else
      out << c;
  }
}

void rtmpi::writeStateMap(
    const lts::Lts &lts, llvm::function_ref<std::string(lts::StateId)> describe,
    raw_ostream &out) {
  for (size_t state = 0; state < lts.stateCount; ++state) {
    out << state << '\t';
    writeField(describe(lts::StateId(state)), out);
    out << '\n';
  }
}

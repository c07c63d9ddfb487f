#include "Passes/PiToRtm/Builder/Alphabet.h"

#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::build;

SmallVector<Symbol> SymbolSet::symbols() const {
  SmallVector<Symbol> members;
  for (size_t i = 0; i < capacity; ++i)
    if (bits[i])
      members.push_back(Symbol(i));
  return members;
}

Symbol Alphabet::add(StringRef tag, bool holdsName) {
  if (entries.size() == SymbolSet::capacity)
    llvm::report_fatal_error("too many tape symbols");
  return entries.add({tag.str(), holdsName, Symbol(entries.size())});
}

Mark Alphabet::addMark(StringRef suffix, SymbolSet markable) {
  IndexVector<Symbol, Symbol> variantOf(SymbolSet::capacity);
  for (Symbol symbol : markable.symbols()) {
    variantOf[symbol] = add((tag(symbol) + suffix).str(), holdsName(symbol));
    entries[variantOf[symbol]].unmarked = symbol;
  }
  return variants.add(std::move(variantOf));
}

Symbol Alphabet::marked(Mark mark, Symbol symbol) const {
  Symbol variant = variants[mark][unmarked(symbol)];
  if (!variant.isValid())
    llvm::report_fatal_error("tape symbol '" + tag(symbol) +
                             "' cannot be marked");
  return variant;
}

SymbolSet Alphabet::marked(Mark mark, SymbolSet symbols) const {
  SymbolSet result;
  for (Symbol symbol : symbols.symbols())
    result = result | marked(mark, symbol);
  return result;
}

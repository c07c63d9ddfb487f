// The tape symbols of a machine under construction.

#pragma once

#include "Support/Index.h"
#include "Support/LLVM.h"

#include <bitset>
#include <string>

namespace rtmpi::build {

using Symbol = Index<struct SymbolTag>;
/// A way to flag a cell without losing what it holds.
using Mark = Index<struct MarkTag>;

class SymbolSet {
public:
  static constexpr size_t capacity = 192;

  SymbolSet() = default;
  SymbolSet(Symbol symbol) { bits.set(symbol.index()); }

  bool contains(Symbol symbol) const { return bits[symbol.index()]; }
  SmallVector<Symbol> symbols() const;

  friend SymbolSet operator|(SymbolSet left, SymbolSet right);
  friend SymbolSet operator-(SymbolSet left, SymbolSet right);

private:
  std::bitset<capacity> bits;
};

SymbolSet operator|(SymbolSet left, SymbolSet right);
SymbolSet operator-(SymbolSet left, SymbolSet right);

class Alphabet {
public:
  static constexpr Symbol blank{0};

  Alphabet();

  Symbol add(StringRef tag);
  /// A symbol such as `n($x)`, which holds one name.
  Symbol addNamed(StringRef tag);
  /// Adds a variant of each symbol in `markable`, with `suffix` on its tag.
  Mark addMark(StringRef suffix, SymbolSet markable);

  Symbol marked(Mark mark, Symbol symbol) const;
  SymbolSet marked(Mark mark, SymbolSet symbols) const;
  Symbol unmarked(Symbol symbol) const { return entries[symbol].unmarked; }

  StringRef tag(Symbol symbol) const { return entries[symbol].tag; }
  bool holdsName(Symbol symbol) const { return entries[symbol].holdsName; }
  IdRange<Symbol> symbols() const { return entries.ids(); }

private:
  struct Entry {
    std::string tag;
    bool holdsName;
    Symbol unmarked;
  };

  Symbol add(std::string tag, bool holdsName, Symbol unmarked);

  IndexVector<Symbol, Entry> entries;
  IndexVector<Mark, IndexVector<Symbol, Symbol>> variants;
};

} // namespace rtmpi::build

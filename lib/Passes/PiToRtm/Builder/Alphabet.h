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

struct SymbolSet {
  static constexpr size_t capacity = 192;
  using Bits = std::bitset<capacity>;

  explicit SymbolSet(Bits bits) : bits(bits) {}
  SymbolSet() = default;
  SymbolSet(Symbol symbol) { bits.set(symbol.index()); }

  bool contains(Symbol symbol) const { return bits[symbol.index()]; }
  SmallVector<Symbol> symbols() const;

  Bits bits;
};

inline SymbolSet operator|(SymbolSet left, SymbolSet right) {
  return SymbolSet(left.bits | right.bits);
}
inline SymbolSet operator-(SymbolSet left, SymbolSet right) {
  return SymbolSet(left.bits & ~right.bits);
}

class Alphabet {
public:
  static constexpr Symbol blank{0};

  Alphabet() { add("blank"); }

  Symbol add(StringRef tag, bool holdsName = false);
  /// A symbol such as `n($x)`, which holds one name.
  Symbol addNamed(StringRef tag) { return add(tag, /*holdsName=*/true); }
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

  IndexVector<Symbol, Entry> entries;
  IndexVector<Mark, IndexVector<Symbol, Symbol>> variants;
};

} // namespace rtmpi::build

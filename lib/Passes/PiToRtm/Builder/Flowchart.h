// A machine as a graph of small operations, between the builder and the rules.
//
// Only `Move` takes a step of the machine; all that happens between two moves
// becomes one rule. Registers hold a cell each, and end up in the control
// state.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/Support/ErrorHandling.h"

#include <bitset>
#include <functional>
#include <optional>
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

  SmallVector<Symbol> symbols() const {
    SmallVector<Symbol> members;
    for (size_t i = 0; i < capacity; ++i)
      if (bits[i])
        members.push_back(Symbol(i));
    return members;
  }

  Bits bits;
};

inline SymbolSet operator|(SymbolSet left, SymbolSet right) {
  return SymbolSet(left.bits | right.bits);
}
inline SymbolSet operator-(SymbolSet left, SymbolSet right) {
  return SymbolSet(left.bits & ~right.bits);
}

/// The tape symbols of a machine under construction.
class Alphabet {
public:
  static constexpr Symbol blank{0};

  Alphabet() { add("blank"); }

  Symbol add(StringRef tag, bool holdsName = false) {
    if (entries.size() == SymbolSet::capacity)
      llvm::report_fatal_error("too many tape symbols");
    return entries.add({tag.str(), holdsName, Symbol(entries.size())});
  }

  /// A symbol such as `n($x)`, which holds one name.
  Symbol addNamed(StringRef tag) { return add(tag, /*holdsName=*/true); }

  /// Adds a variant of each symbol in `markable`, with `suffix` on its tag.
  Mark addMark(StringRef suffix, SymbolSet markable) {
    IndexVector<Symbol, Symbol> variantOf(SymbolSet::capacity);
    for (Symbol symbol : markable.symbols()) {
      variantOf[symbol] = add((tag(symbol) + suffix).str(), holdsName(symbol));
      entries[variantOf[symbol]].unmarked = symbol;
    }
    return variants.add(std::move(variantOf));
  }

  Symbol marked(Mark mark, Symbol symbol) const {
    Symbol variant = variants[mark][unmarked(symbol)];
    if (!variant.isValid())
      llvm::report_fatal_error("tape symbol '" + tag(symbol) +
                               "' cannot be marked");
    return variant;
  }

  SymbolSet marked(Mark mark, SymbolSet symbols) const {
    SymbolSet result;
    for (Symbol symbol : symbols.symbols())
      result = result | marked(mark, symbol);
    return result;
  }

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

using NodeId = Index<struct NodeTag>;
using Register = Index<struct RegisterTag>;
using StemId = Index<struct StemTag>;
using FragmentId = Index<struct FragmentTag>;

struct Cell {
  Symbol symbol;
  /// The name is meaningless unless the symbol holds a name.
  rtm::Name name = {};
};

/// A rule in the making.
struct Path {
  rtm::Machine &machine;
  IndexVector<Register, Cell> held;
  /// The cell under the head is unknown until the path has looked at it or
  /// written it.
  std::optional<Cell> cell = {};
  rtm::Rule rule = {};
  unsigned length = 0;
};

enum class Op : uint8_t {
  Jump,
  Move,        // in `direction`
  Apply,       // `effect`, which does not look at the cell
  ApplyToCell, // `effect`, which does
  Choose,      // any exit
  TestHeld,    // the exit whose symbols include that in `tested`; stuck if none
  TestCell,    // the same for the cell, which the two below look at as well
  Order, // exit 0, 1 or 2: the register's symbol is less than the cell's, …
  SameName, // exit 0 if the register holds the cell's name, else exit 1
};

struct Exit {
  NodeId target;
  SymbolSet symbols = {};
};

/// A new node is a choice without options, where the machine is stuck until an
/// operation fills the node.
struct Node {
  Op op = Op::Choose;
  rtm::Move direction = rtm::Move::Right;
  Register tested = {};
  /// A bit for each register that the node reads, and for each that it sets.
  uint64_t reads = 0, sets = 0;
  std::function<void(Path &)> effect = {};
  SmallVector<Exit, 1> exits = {};
  /// What a state that starts here is called, and where its rules are listed.
  StemId stem = {};
  FragmentId fragment = {};
  /// Whether the stem is the whole name of the state.
  bool isNamed = false;
};

struct Flowchart {
  static constexpr size_t mostRegisters = 64;

  /// The machine starts at the first node.
  IndexVector<NodeId, Node> nodes;
  /// The variable that stands for each register's name.
  IndexVector<Register, std::string> registers;
  StringTable<StemId> stems;
  /// The comment above each fragment.
  IndexVector<FragmentId, std::string> fragments;
};

} // namespace rtmpi::build

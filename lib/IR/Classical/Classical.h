// The IR of classical Turing machines: one tape, no actions, and a word to work
// on. Passes/ClassicalToRtm lowers it to a finite reactive machine.

#pragma once

#include "Support/Diagnostics.h"
#include "Support/StringTable.h"

#include <optional>
#include <string>

namespace rtmpi::classical {

using StateId = Index<struct StateTag>;
using SymbolId = Index<struct SymbolTag>;

constexpr SymbolId blank(0);

enum class Move : uint8_t { Left, Right, Stay };

/// Of the rules that fit a state and a symbol, those of least rank apply.
/// Several are a choice. If none fits, the machine halts in that state.
struct Rule {
  /// No source stands for every state, and no target for the same state.
  std::optional<StateId> source = {}, target = {};
  /// No `read` stands for every symbol but the `exceptions`, even one that only
  /// a word brings in. No `write` leaves the cell as it is.
  std::optional<SymbolId> read = {}, write = {};
  SmallVector<SymbolId, 1> exceptions = {};
  Move move = Move::Stay;
  unsigned rank = 0;
  SMLoc loc = {};
};

/// What is on the tape at the start. All other cells are blank.
struct Word {
  std::vector<SymbolId> symbols;
  /// The head starts on this symbol, or just after the last one.
  size_t head = 0;
};

struct Machine {
  /// A word may hold the blank, in the spelling that is given here.
  explicit Machine(StringRef blankSpelling) { symbols.intern(blankSpelling); }

  StringTable<StateId> states;
  /// The first symbol is the blank.
  StringTable<SymbolId> symbols;
  StateId initial;
  SMLoc initialLoc;
  std::vector<Rule> rules;
  /// The machine halts as soon as it is in one of these states, even at the
  /// start, whatever its rules say.
  std::vector<StateId> finalStates;
  /// The name that `halt<S>` shows in a final state, and in any other. If it is
  /// empty, the state's own name is shown.
  std::string finalOutcome, otherOutcome;

  /// The file's own word.
  Word word;
  /// In a word, this character is no symbol, but puts the head on the next one.
  /// Only its first occurrence counts, and the others are dropped.
  std::optional<char> headMark;
  bool isSpaceBlank = false;

  /// Returns the symbol that one character of a word stands for, which it adds
  /// to `symbols` if it is new.
  SymbolId symbolOf(StringRef character);
  /// Reads one symbol from each character.
  Word parseWord(StringRef text);
};

/// Indices are in range, and only a rule that reads every symbol has
/// exceptions. The driver checks this of what a reader returns.
bool verify(const Machine &machine, Diagnostics &diagnostics);

} // namespace rtmpi::classical

// The IR of classical Turing machines and automata: no actions, and a word to
// work on. Passes/ClassicalToRtm lowers it to a finite reactive machine.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>
#include <string>

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::classical {

using StateId = Index<struct StateTag>;
using SymbolId = Index<struct SymbolTag>;

constexpr SymbolId blank(0);

enum class Move : uint8_t { Left, Right, Stay };

/// Asks for `symbol` on a tape, `offset` cells to the right of its head.
struct Test {
  unsigned tape = 0, offset = 0;
  SymbolId symbol;
};

/// Writes under the head of a tape, if there is a symbol, and then moves it.
struct Effect {
  unsigned tape = 0;
  std::optional<SymbolId> write;
  Move move = Move::Stay;

  auto operator<=>(const Effect &) const = default;
};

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
  /// The fields above concern the head of the first tape. With several tapes, a
  /// rule fits only if these tests pass too, and these effects follow its own.
  SmallVector<Test, 0> tests = {};
  SmallVector<Effect, 0> effects = {};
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
  /// If there is such a symbol, a final state counts only with it under the
  /// head. An automaton thus accepts only at the end of its word.
  std::optional<SymbolId> endSymbol;
  /// The name that `halt<S>` shows in a final state, and in any other. If it is
  /// empty, the state's own name is shown.
  std::string finalOutcome, otherOutcome;

  /// Each further tape starts with this symbol under its head.
  std::vector<SymbolId> otherTapes;
  /// Whether each rule only reads one letter and moves right, without a choice.
  bool isFiniteAutomaton = false;
  /// Whether a head on the first cell of the word stays when it moves left.
  bool hasLeftEdge = false;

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
/// exceptions. With several tapes, each rule has a source and a target. The
/// driver checks this of what a reader returns.
bool verify(const Machine &machine, Diagnostics &diagnostics);

// Relates a machine to the classical one from which it was lowered, so that a
// run can be told in the original's terms.

/// A symbol, or nothing for the blank.
using Cell = std::optional<StringRef>;

/// One tape of the original. Only the cell under its head can be a blank at an
/// end.
struct Tape {
  std::vector<Cell> cells;
  size_t head = 0;
};

struct Origin {
  /// Returns the tapes that are folded into `cells`, or none while the reactive
  /// machine moves a head from one cell to another.
  std::vector<Tape> unfold(ArrayRef<Cell> cells) const;

  /// Each step of the original is one step from a key of this map, whose value
  /// is the original's state. The lowering has added all other steps.
  llvm::DenseMap<rtm::TagId, rtm::TagId> ownStates;
  /// `halt<S>` moves the head right and leads to a key of this map. The value
  /// is the state in which the original has halted.
  llvm::DenseMap<rtm::TagId, rtm::TagId> haltedIn;
  std::string blankSpelling;
  /// This symbol stands left of a tape that has an edge.
  std::optional<std::string> edge;

  /// Several tapes take turns, cell by cell, and `gap` is their blank.
  unsigned tapeCount = 1;
  std::string gap;
  /// A cell under a head has a symbol of its own, which gives the tape and the
  /// plain symbol.
  llvm::StringMap<std::pair<unsigned, std::string>> heads;
};

} // namespace rtmpi::classical

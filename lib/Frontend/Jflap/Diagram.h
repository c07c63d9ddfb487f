// A machine as JFLAP draws it, with its variables and blocks still in place.

#pragma once

#include "IR/Classical/Classical.h"

namespace rtmpi::frontend::jflap {

/// JFLAP shows the blank as a small square.
constexpr llvm::StringLiteral blankSpelling = "\xE2\x96\xA1";
/// This bounds what blocks, variables and sets of states may add to a machine.
constexpr size_t maxExtraRules = 100000;

struct Diagram;

struct State {
  /// No other state has this name.
  std::string name;
  bool isFinal = false;
  SMLoc loc = {};
  /// A building block holds a machine, which itself has no blocks left.
  const Diagram *block = nullptr;
};

/// What a Turing machine does on one tape. Each symbol and each variable is one
/// character.
struct Head {
  enum class Reads : uint8_t { OneOf, AllBut, All };

  /// This is what the head reads, as JFLAP spells it.
  std::string pattern;
  Reads reads = Reads::OneOf;
  SmallVector<StringRef, 1> symbols;
  /// If there is a variable, it takes the symbol that is read.
  StringRef variable;
  /// This is a symbol or a variable. If it is empty, the cell stays as it is.
  StringRef write;
  classical::Move move = classical::Move::Stay;
};

struct Transition {
  size_t source = 0, target = 0;
  SMLoc loc;
  /// A Turing machine has a head for each tape.
  SmallVector<Head, 1> heads;
  /// A transition is tried only if none of a lower level fits.
  unsigned level = 0;
  /// An automaton has these words instead. They name the top of the stack
  /// first.
  StringRef read, pop, push;
};

struct Diagram {
  std::vector<State> states;
  size_t initial = 0;
  std::vector<Transition> transitions;
};

/// Warns if transitions overlap in a way that JFLAP 7.1 treats differently.
void warnOfOverlaps(const Diagram &diagram, bool isInBlock,
                    Diagnostics &diagnostics);

/// Puts the states of each block in its place. What that adds is taken from
/// `budget`, and the function refuses if nothing is left.
Diagram inlineBlocks(const Diagram &diagram, bool isInBlock, size_t &budget,
                     Diagnostics &diagnostics);

/// Returns a machine whose states remember the values of the variables, or
/// refuses.
classical::Machine expandVariables(const Diagram &diagram,
                                   Diagnostics &diagnostics);

/// Returns a machine whose states are sets of the diagram's, or refuses.
classical::Machine convertFiniteAutomaton(const Diagram &diagram,
                                          Diagnostics &diagnostics);
/// Returns a machine whose second tape is the stack.
classical::Machine convertPushdownAutomaton(const Diagram &diagram,
                                            Diagnostics &diagnostics);

} // namespace rtmpi::frontend::jflap

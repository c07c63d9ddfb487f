// A Turing machine as JFLAP draws it, with its variables still in place.

#pragma once

#include "IR/Classical/Classical.h"

namespace rtmpi::frontend::jflap {

/// JFLAP shows the blank as a small square.
constexpr llvm::StringLiteral blankSpelling = "\xE2\x96\xA1";

struct State {
  /// No other state has this name.
  std::string name;
  bool isFinal = false;
  SMLoc loc = {};
};

/// Each symbol and each variable is one character.
struct Transition {
  enum class Reads : uint8_t { OneOf, AllBut, All };

  size_t source = 0, target = 0;
  /// This is what the transition reads, as JFLAP spells it.
  std::string pattern;
  Reads reads = Reads::OneOf;
  SmallVector<StringRef, 1> symbols;
  /// If there is a variable, it takes the symbol that is read.
  StringRef variable;
  /// This is a symbol or a variable. If it is empty, the cell stays as it is.
  StringRef write;
  classical::Move move = classical::Move::Stay;
  SMLoc loc;
};

struct Diagram {
  std::vector<State> states;
  size_t initial = 0;
  std::vector<Transition> transitions;
};

/// Warns if transitions overlap in a way that JFLAP 7.1 treats differently.
void warnOfOverlaps(const Diagram &diagram, Diagnostics &diagnostics);

/// Returns a machine whose states remember the values of the variables, or
/// refuses.
classical::Machine expandVariables(const Diagram &diagram,
                                   Diagnostics &diagnostics);

} // namespace rtmpi::frontend::jflap

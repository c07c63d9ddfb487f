// A machine as a graph of small operations, between the builder and the rules.
//
// Only `Move` takes a step of the machine; all that happens between two moves
// becomes one rule. Registers hold a cell each, and end up in the control
// state.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Passes/PiToRtm/Builder/Alphabet.h"

#include <functional>
#include <optional>

namespace rtmpi::build {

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
  /// Returns a variable for a name that `target` is about to get.
  rtm::Name newName(Register target) const;

  const struct Flowchart &chart;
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
  TestCell, // the exit whose symbols include the cell's; stuck if there is none
  TestHeld, // the same for the register `tested`
  Order, // exit 0, 1 or 2: the register's symbol is less than the cell's, …
  SameName, // exit 0 if the register holds the cell's name, else exit 1
};

struct Exit {
  NodeId target;
  SymbolSet symbols = {};
};

struct Node {
  Op op = Op::Jump;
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

/// Adds the reachable states and their rules to `machine`, which has the
/// constants already.
void lowerToRules(const Flowchart &chart, const Alphabet &alphabet,
                  rtm::Machine &machine);

} // namespace rtmpi::build

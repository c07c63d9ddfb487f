// A machine as a graph of small operations, between the builder and the rules.
//
// Only `Move` takes a step of the machine; all that happens between two moves
// becomes one rule. Registers hold a cell each, and end up in the control
// state.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Passes/PiToRtm/Builder/Alphabet.h"

#include <optional>

namespace rtmpi::build {

using NodeId = Index<struct NodeTag>;
using Register = Index<struct RegisterTag>;
using StemId = Index<struct StemTag>;
using FragmentId = Index<struct FragmentTag>;

enum class Op : uint8_t {
  Jump,
  Choose,   // any exit
  Move,     // in `direction`
  TestCell, // the exit whose symbols include the cell's; stuck if there is none
  TestHeld, // the same for the first register
  Order, // exit 0, 1 or 2: the register's symbol is less than the cell's, …
  SameName, // exit 0 if the register holds the cell's name, else exit 1
  Write,    // `symbol`, with the name of `constant` or of the first register
  Store,    // the register into the cell
  Exchange, // the register with the cell
  Load,     // the cell into the register, unmarked, or as `symbol` if valid
  Set,      // `symbol` into the register, with a fresh name if it holds one
  Pick,     // the same, with any name at all
  SetMark,  // `mark` on the cell; none if it is invalid
  Send, // registers: the channel, then objects, extruded if they hold `symbol`
  Receive, // registers: the channel, then those that get a name as `symbol`
  Accept,  // the same, for the input of names that the registers hold already
};

struct Exit {
  NodeId target;
  SymbolSet symbols = {};
};

struct Node {
  Op op = Op::Jump;
  rtm::Move direction = rtm::Move::Right;
  Symbol symbol = {};
  Mark mark = {};
  rtm::ConstantId constant = {};
  SmallVector<Register, 1> registers = {};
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

/// For each node, a bit for each register whose value may still be used.
IndexVector<NodeId, uint64_t> findLiveRegisters(const Flowchart &chart);

/// Adds the reachable states and their rules to `machine`, which has the
/// constants already.
void lowerToRules(const Flowchart &chart, const Alphabet &alphabet,
                  rtm::Machine &machine);

} // namespace rtmpi::build

// Evidence that two systems differ: something that holds for exactly one.

#pragma once

#include "IR/Trace/Trace.h"
#include "Support/Index.h"

#include <array>
#include <optional>
#include <string>
#include <variant>

namespace rtmpi::equiv {

struct WitnessAction {
  /// Names that are no constants are `n1`, `n2`, …, avoiding the constants. A
  /// visible label of an `.aut` file is an input with just a channel.
  trace::Event event;
  /// As it is shown to people, such as `a<b, ^n1>`.
  std::string text;
  /// Where the side that can do it offers it; invalid for an `.aut` file.
  SMLoc loc;
};

/// One side can do `path` and then `last`, and the other cannot, whichever way
/// it does `path`. Silent steps are listed only under strong bisimilarity.
struct TraceWitness {
  std::vector<WitnessAction> path;
  /// Missing if it is an endless run of silent steps, or a refusal.
  std::optional<WitnessAction> last;
  /// If set, the side can come to a state without silent steps that has none of
  /// these actions. The other side has one of them in each such state, and the
  /// places are its own. The list is empty if it has no such state.
  std::optional<std::vector<WitnessAction>> refused = {};
  /// Whether the other side chooses a name silently, so that each name in
  /// `refused` that the refusing state does not hold stands for all such names.
  bool refusesEveryNewName = false;
  /// The names that it holds, other than constants.
  std::vector<std::string> heldNames = {};
};

using FormulaId = Index<struct FormulaTag>;

struct FormulaNode {
  enum class Kind : uint8_t {
    /// All the `operands`; true if there are none.
    And,
    Not,
    /// Can do `action`, and then operand 0 holds.
    /// - Strong: in one step.
    /// - Weak: with any silent steps before and after; `tau` may be no step.
    /// - Branching: after silent steps, with operand 1 holding in every state
    ///   before the action; `tau` may be no step.
    Can,
    /// Can take silent steps for ever, with operand 0 holding all the way.
    Diverges,
    /// Operand 0 holds where `name` is one that nothing else has or mentions.
    ForNew,
    /// Operand 0 holds for each `name` that is no constant and not `excluded`.
    ForAll,
  };

  Kind kind = Kind::And;
  std::vector<FormulaId> operands;
  WitnessAction action = {};
  std::string name = {};
  std::vector<std::string> excluded = {};
};

/// Operands come before the nodes that use them.
struct Formula {
  IndexVector<FormulaId, FormulaNode> nodes;
  FormulaId root;
};

struct Witness {
  /// The side that it holds for: 0 is the left.
  unsigned side = 0;
  std::variant<TraceWitness, Formula> evidence;
};

/// The formula in words. Long or shared parts are named `F1`, `F2`, … and
/// defined on the lines after the first.
std::vector<std::string> toLines(const Formula &formula);

} // namespace rtmpi::equiv

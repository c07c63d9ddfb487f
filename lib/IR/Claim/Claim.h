// The IR of assertions: what a file claims about its models. Families, `Const`s
// and quantifiers over sets are expanded, and each variable has a number of its
// own, so a spelling is only a hint for the printer.

#pragma once

#include "IR/Pi/Pi.h"

#include <optional>

namespace rtmpi::claim {

using NodeId = Index<struct NodeTag>;
using VariableId = Index<struct VariableTag>;

/// A place for one name in a pattern, or one side of a comparison.
struct Item {
  enum Kind : uint8_t { Constant, Variable, Capture, Wildcard };

  Kind kind = Wildcard;
  /// It fits any one of these. Only a channel can have other than one.
  SmallVector<std::string, 1> constants = {};
  VariableId variable = {};
  bool mustBeExtruded = false;
};

/// The comments list a node's operands, and after a `;` its items.
enum class Kind : uint8_t {
  // Formulas.
  True,
  False,
  Diverges,
  Stuck,      // The state has no step. No source can write this.
  Equal,      // ; left, right
  Unequal,    // ; left, right
  Not,        // formula
  And,        // formulas…
  Or,         // formulas…
  Implies,    // formula, formula
  Box,        // path, formula
  Diamond,    // path, formula
  Always,     // formula
  Never,      // path
  Possibly,   // path
  Inevitably, // single action
  Forever,    // path

  // Paths. The first four are single actions, as is a choice of those.
  Receives, // ; channel, objects…
  Sends,    // ; channel, objects…
  Any,
  Except,   // single action
  Choice,   // paths…
  Sequence, // paths…
  Star,     // path
};

struct Node {
  Kind kind = Kind::True;
  SmallVector<NodeId, 2> operands = {};
  std::vector<Item> items = {};
  SMLoc loc = {};
};

/// The nodes form a tree, with operands before their users. The reader bounds
/// its height, so code may recurse on it.
struct Formula {
  /// Gives `always not Stuck`.
  static Formula noDeadlock(SMLoc loc = {});

  const Node &operator[](NodeId id) const { return nodes[id]; }
  bool isSingleAction(NodeId path) const;
  /// Visits the items at and under `id`, from left to right.
  void forEachItem(NodeId id, llvm::function_ref<void(const Item &)>) const;
  /// The constants that it mentions, perhaps repeated.
  std::vector<std::string> constants() const;
  /// Prints a formula or a path as a source would have it.
  std::string text(NodeId id) const;

  IndexVector<NodeId, Node> nodes;
  NodeId root;
  /// The spelling of each variable. The first `quantifiedCount` range over all
  /// names, and each of the others has exactly one capture.
  IndexVector<VariableId, std::string> variables;
  uint32_t quantifiedCount = 0;
};

struct Assertion {
  enum Kind : uint8_t { Holds, NoDeadlock, Secret, Equivalent, Refines };

  std::string name;
  SMLoc loc;
  bool isRefutation = false;
  /// The process after `for`. Without one, the claim is about the file's model.
  std::optional<pi::Module> subject;
  /// The channels after `hiding`, spelled as labels spell them.
  std::vector<std::string> hidden;
  /// The place of each of those that a source has.
  std::vector<SMLoc> hiddenLocs;
  /// The number after `within`.
  std::optional<unsigned> depth;

  Kind kind = Holds;
  /// What `Holds` claims. For `NoDeadlock`, it is `always not Stuck`.
  Formula formula;
  /// What `Secret` names, and those binders in the process that it is about.
  std::vector<std::string> secretNames;
  SMLoc secretLoc;
  std::vector<pi::NameId> secrets;
  /// The other side of a comparison, and the word after `by` or its default.
  std::optional<pi::Module> other;
  std::string relation;
};

} // namespace rtmpi::claim

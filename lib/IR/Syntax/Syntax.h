// The syntax tree of π source: the text as its author wrote it, with families,
// constants, imports and assertions. The frontend expands it to a module
// (Pi.h), and tidying prints it. Names are not resolved yet, and parentheses
// leave no node.

#pragma once

#include "Support/Index.h"
#include "Support/LLVM.h"

#include <optional>
#include <vector>

namespace rtmpi::syntax {

using NodeId = Index<struct NodeTag>;

/// The comments list a node's *operands*, and after a `;` its *bodies*, which
/// are processes. A `?` marks what may be missing.
enum class Kind : uint8_t {
  // Statements.
  Define,    // Word with Words or Typeds as subscripts, parameters…; body
  Init,      // ; body
  Names,     // Words…
  Declare,   // Const, its value or set
  Import,    // Word for the file, then perhaps Word after `as`, parameters…
  Assertion, // Word, For?, Hiding?, Within?, claim. The token says which kind.

  // Processes. A prefix has no body if its `0` was left out.
  Nil,
  Tau,       // ; body?
  Input,     // channel, Words or Typeds…; body?
  Output,    // channel, expressions…; body?
  Restrict,  // Words…; body
  Replicate, // ; body
  Match,     // left, right; body
  Mismatch,  // left, right; body
  Sum,       // ; two or more
  Parallel,  // ; two or more
  Call,      // Word with the indices as subscripts, expressions…
  ParOver,   // Typed; body
  SumOver,   // Typed; body
  If,        // condition; then, else?

  // Names, values and sets.
  Word,  // subscripts…. The token may be a number, and keeps its quotes.
  Const, // The token is its name.
  Typed, // Word, set
  Set,   // members…
  Range,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,

  // Conditions. Formulas share some of these, and paths `Not`.
  Equal,
  Unequal,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Not,
  And,
  Or,

  // The parts of an assertion, and claims other than formulas.
  For,        // ; process
  Hiding,     // Words…
  Within,     // expression
  NoDeadlock, //
  Secret,     // Word
  Equivalent, // Word after `by`?; process
  Refines,    // Word after `by`?; process

  // Formulas.
  True,
  False,
  Diverges,
  Implies,
  Box,     // path, formula
  Diamond, // path, formula
  Always,  // formula
  Never,   // path, as for the next three
  Possibly,
  Inevitably,
  Forever,
  ForAll, // one Typed or some Words, formula
  Exists, // Typed, formula

  // Paths and patterns.
  Any,
  Star,
  Sequence,
  Choice,
  Receives, // channel, objects…
  Sends,    // channel, objects…
  Wildcard, // _
  Capture,  // The token is the word after `?`.
  Extruded, // object
};

struct Node {
  SMLoc loc() const { return SMLoc::getFromPointer(token.begin()); }

  /// A piece of the source: the operator, or else the node's first token.
  StringRef token;
  uint32_t firstChild, operandCount, bodyCount;
  Kind kind;
  /// The length of the longest way down through operands. The reader bounds it,
  /// so code may recurse on operands, though not on bodies.
  uint16_t height;
};

/// The nodes of any number of statements, children before parents.
class Tree {
public:
  NodeId add(Kind kind, StringRef token, ArrayRef<NodeId> operands = {},
             ArrayRef<NodeId> bodies = {});
  /// Drops the nodes from `first` on.
  void truncate(NodeId first);
  NodeId nextId() const { return NodeId(nodes.size()); }

  const Node &operator[](NodeId id) const { return nodes[id]; }
  ArrayRef<NodeId> operands(NodeId id) const {
    return {children.data() + nodes[id].firstChild, nodes[id].operandCount};
  }
  ArrayRef<NodeId> bodies(NodeId id) const {
    return {operands(id).end(), nodes[id].bodyCount};
  }

private:
  IndexVector<NodeId, Node> nodes;
  std::vector<NodeId> children;
};

/// What tidying needs of a file.
struct File {
  Tree tree;
  /// In source order. Of a machine table, only the assertions are here.
  std::vector<NodeId> statements;
};

/// An operator that stands between its two operands.
struct Infix {
  Kind kind;
  StringRef text;
  /// Higher binds tighter. Only `implies` groups to the right.
  unsigned precedence;
};

/// In a condition or a formula, `not` and the modalities bind this tightly.
constexpr unsigned prefixPrecedence = 4;

std::optional<Infix> infixOf(Kind kind);
/// A `+` is a choice in a path, and an addition elsewhere.
Infix findInfix(StringRef text, bool isInPath);

} // namespace rtmpi::syntax

// Computes the expressions of checked statements, and bounds all the work of an
// expansion.

#pragma once

#include "Frontend/Process/Scopes.h"
#include "Frontend/Refusal.h"
#include "Frontend/TokenText.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/MapVector.h"

namespace rtmpi::frontend {

using syntax::Kind;
using syntax::NodeId;

struct Place {
  /// Each admits less than the one before.
  enum Need : uint8_t { AnyName, AnyValue, Integer };

  Need need;
  bool isInBrackets = false;
};

/// Says why a word may not stand where it does, or gives an empty text. The
/// check of a statement and its expansion both ask, since only the latter knows
/// what `x[k]` spells. An index variable may stand anywhere.
std::string explainMisfit(StringRef spelling, bool isQuoted, Binding binding,
                          Place place);

struct Evaluator {
  /// Holds a binder, or else a value.
  struct Operand {
    pi::NameId nameIn(pi::Module &module, SMLoc loc) const {
      return binder.isValid() ? binder : module.constant(value.spelling(), loc);
    }

    pi::NameId binder;
    Value value = {};
  };

  /// A condition becomes a graph of these. One without names leads to `body`,
  /// or as a detour to `ifEqual`.
  struct Decision {
    pi::NameId left = {}, right = {};
    size_t ifEqual = 0, ifUnequal = 0;
    NodeId body = {};
    bool isDetour = false;
  };
  using Decisions = SmallVector<Decision, 4>;

  struct Const {
    NodeId content;
    bool isBeingEvaluated = false;
    std::optional<std::variant<Value, ValueSet>> result = {};
  };
  /// Computes the `Const` that the token `use` names, once.
  const std::variant<Value, ValueSet> &meaningOfConst(StringRef use);

  /// Reports a use of an ambiguous `_`.
  Meaning lookUp(StringRef spelling, NodeId use);
  Operand operandOf(NodeId id, Place place = {Place::AnyName});
  /// These two are for what stands between brackets, or outside them.
  Value valueOf(NodeId id, bool isInBrackets = false) {
    return operandOf(id, {Place::AnyValue, isInBrackets}).value;
  }
  bool isSet(NodeId id);
  ValueSet setOf(NodeId id, bool isInBrackets = false);
  int64_t integerOf(NodeId id, bool isInBrackets = false);

  /// Gives the decision with which the test of `condition` starts. What values
  /// decide adds none. The constants that are compared go into `module`.
  size_t decide(NodeId condition, size_t ifTrue, size_t ifFalse,
                Decisions &graph, pi::Module &module);

  /// Visits the names that a word stands for in a list: `x[1..2]` is `x_1` and
  /// `x_2`.
  void forEachSpelling(NodeId word, llvm::function_ref<void(StringRef)> visit);
  /// Gives the only one.
  std::string spellingOf(NodeId word);

  /// An expansion ends at its first error.
  [[noreturn]] void fail(NodeId where, const Twine &message) {
    refuse(diagnostics, tree[where].loc(), message);
  }
  /// Counts work, unless it is for a plain statement, whose text bounds it.
  void spend(uint64_t steps, NodeId where);

  const syntax::Tree &tree;
  Diagnostics &diagnostics;
  /// A word that has no meaning here is a constant.
  Scopes scopes = {};
  llvm::MapVector<StringRef, Const> consts = {};
  uint64_t work = 0;
  bool isPlain = false;
  /// The heights of the `Const`s that are being evaluated, added up.
  unsigned constDepth = 0;
};

} // namespace rtmpi::frontend

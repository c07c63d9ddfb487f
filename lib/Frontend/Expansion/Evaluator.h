// Computes the expressions of checked statements, and bounds all the work of an
// expansion.

#pragma once

#include "Frontend/Process/Scopes.h"
#include "Frontend/Refusal.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/MapVector.h"

namespace rtmpi::frontend {

struct Place {
  /// Each admits less than the one before.
  enum Need : uint8_t { AnyName, AnyValue, Integer };

  Place with(Need other) const { return {other, isInBrackets}; }

  Need need;
  bool isInBrackets = false;
};

/// Says why a word may not stand where it does, or gives an empty text. The
/// check of a statement and its expansion both ask, since only the latter knows
/// what `x[k]` spells. An index variable may stand anywhere.
std::string explainMisfit(StringRef spelling, bool isQuoted, Binding binding,
                          Place place);

class Evaluator {
public:
  using NodeId = syntax::NodeId;
  /// Holds a binder, or else a value.
  struct Operand {
    pi::NameId binder;
    Value value = {};
  };

  Evaluator(const syntax::Tree &tree, Diagnostics &diagnostics)
      : tree(tree), diagnostics(diagnostics) {}

  /// Returns the token of the first `Const` with that name.
  StringRef declareConst(StringRef name, NodeId content) {
    return consts.insert({name, {content}}).first->first;
  }
  std::vector<std::string> constNames() const;
  bool hasConst(StringRef name) const { return consts.count(name) != 0; }
  void evaluateConsts();

  /// Reports a use of an ambiguous `_`.
  Meaning lookUp(StringRef spelling, NodeId use);
  Operand operandOf(NodeId id, Place place = {Place::AnyName});
  /// These two are for what stands between brackets, or outside them.
  Value valueOf(NodeId id, bool isInBrackets = false) {
    return operandOf(id, {Place::AnyValue, isInBrackets}).value;
  }
  ValueSet setOf(NodeId id, bool isInBrackets = false);
  int64_t integerOf(NodeId id, bool isInBrackets = false);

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
  void forgetWork() { work = 0; }

  const syntax::Tree &tree;
  Diagnostics &diagnostics;
  /// A word that has no meaning here is a constant.
  Scopes scopes;
  bool isPlain = false;

private:
  struct Const {
    NodeId content;
    bool isBeingEvaluated = false;
    std::optional<std::variant<Value, ValueSet>> result = {};
  };

  const std::variant<Value, ValueSet> &evaluate(Const &entry, NodeId use);
  const std::variant<Value, ValueSet> &meaningOfConst(NodeId use) {
    return evaluate(consts.find(tree[use].token)->second, use);
  }
  bool isSet(NodeId id);
  Operand readWord(NodeId word, Place place);
  int64_t compute(NodeId id, bool isInBrackets);

  llvm::MapVector<StringRef, Const> consts;
  uint64_t work = 0;
  /// The heights of the `Const`s that are being evaluated, added up.
  unsigned constDepth = 0;
};

} // namespace rtmpi::frontend

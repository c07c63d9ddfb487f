// Computes the expressions of checked statements, and bounds all the work of an
// expansion.

#pragma once

#include "Frontend/Expansion/Words.h"
#include "Frontend/Process/TermBuilder.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/MapVector.h"

namespace rtmpi::frontend {

/// Thrown once an error has been reported. An expansion ends at its first.
struct ExpansionFailure {};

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

  /// Gives the earlier token with that name, if there is one.
  std::optional<StringRef> declareConst(StringRef name, NodeId content);
  std::vector<std::string> constNames() const;
  bool hasConst(StringRef name) const { return consts.count(name) != 0; }
  void evaluateConsts();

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

  [[noreturn]] void fail(NodeId where, const Twine &message);
  /// Counts work, unless it is for a plain statement, whose text bounds it.
  void spend(uint64_t steps, NodeId where);

  const syntax::Tree &tree;
  /// What words mean. Without it they are all constants.
  const TermBuilder *scope = nullptr;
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

  Diagnostics &diagnostics;
  llvm::MapVector<StringRef, Const> consts;
  uint64_t work = 0;
  /// The heights of the `Const`s that are being evaluated, added up.
  unsigned constDepth = 0;
};

} // namespace rtmpi::frontend

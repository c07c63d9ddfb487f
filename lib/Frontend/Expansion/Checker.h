// Checks a statement without expanding it, so that a slip is found also where
// nothing calls the definition or a test leaves the branch out.

#pragma once

#include "Frontend/Expansion/Catalogue.h"
#include "Frontend/Expansion/Evaluator.h"

namespace rtmpi::frontend {

class Checker {
public:
  using NodeId = syntax::NodeId;

  Checker(const Evaluator &evaluator, Catalogue &catalogue,
          ModuleBuilder &builder)
      : evaluator(evaluator), tree(evaluator.tree), catalogue(catalogue),
        builder(builder) {}

  void checkStatement(NodeId statement);
  void checkClaim(NodeId claim);
  /// Reports a call that no definition fits by its name and its indices.
  void reportUnknown(StringRef callee, size_t indexCount, size_t argumentCount);

  /// A machine table has no `Const`s, and its constants may be capitalised.
  bool isInTable = false;

private:
  void checkSet(NodeId id, bool isInBrackets = false);
  void checkSetOrValue(NodeId id, bool isInBrackets);
  void checkOperand(NodeId id, Place place = {Place::AnyName});
  void checkList(ArrayRef<NodeId> items);
  void checkCondition(NodeId id);
  void checkProcess(NodeId root);
  void checkHead(NodeId id);
  void checkCall(NodeId call);
  /// The binders form one list with those in `scopes` from `first` on.
  void bind(ArrayRef<NodeId> binders, Binding binding, size_t first = SIZE_MAX);

  void checkAssertion(NodeId assertion);
  void checkFormula(NodeId id);
  void checkPath(NodeId id, StringRef singleActionOf = {});

  void error(NodeId where, const Twine &message) {
    diagnostics.error(tree[where].loc(), message);
  }

  const Evaluator &evaluator;
  const syntax::Tree &tree;
  Catalogue &catalogue;
  ModuleBuilder &builder;
  Diagnostics &diagnostics = builder.diagnostics;
  Scopes scopes;
  llvm::StringMap<NodeId> assertions;
};

} // namespace rtmpi::frontend

// Turns the syntax tree of one process into a term, for given index values.

#pragma once

#include "Frontend/Expansion/Evaluator.h"

#include "llvm/Support/SaveAndRestore.h"

namespace rtmpi::frontend {

class BodyExpander {
public:
  using NodeId = syntax::NodeId;
  /// Gives the definition that a call with indices stands for.
  using FindInstance =
      llvm::function_ref<pi::DefinitionId(NodeId callee, Values indices)>;

  /// A plain body is kept as it is written. Any other loses its idle `0`s.
  BodyExpander(TermBuilder &builder, Evaluator &evaluator, bool isPlain,
               FindInstance findInstance)
      : builder(builder), evaluator(evaluator), tree(evaluator.tree),
        findInstance(findInstance), scope(evaluator.scope, &builder),
        plainness(evaluator.isPlain, isPlain) {}

  SmallVector<pi::NameId, 2> bind(ArrayRef<NodeId> binders, Binding binding);
  pi::TermId expand(NodeId id);

  /// If set, a final `p(a, b)` is a call rather than an input where this holds.
  llvm::function_ref<bool(StringRef)> isProcess;

private:
  using Terms = SmallVector<pi::TermId, 4>;
  /// A received name, and the values that it is compared with.
  struct Case {
    pi::NameId binder;
    ValueSet values;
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

  NodeId enter(NodeId id, pi::TermId &term);
  void openAction(NodeId id, SmallVectorImpl<Case> &cases);
  NodeId enterMatch(NodeId id);
  NodeId enterIf(NodeId id, pi::TermId &term);
  pi::TermId expandCall(NodeId id);
  pi::TermId expandGroup(NodeId id);
  pi::TermId expandCopies(NodeId id);
  pi::TermId expandCases(NodeId input, ArrayRef<Case> cases);
  pi::TermId expandDecision(NodeId id, const Decisions &graph, size_t at);
  size_t decide(NodeId condition, size_t ifTrue, size_t ifFalse,
                Decisions &graph);
  size_t decideEquality(NodeId test, size_t ifEqual, size_t ifUnequal,
                        Decisions &graph);

  pi::NameId nameOf(const Evaluator::Operand &operand, NodeId where);
  SmallVector<pi::NameId, 2> namesOf(ArrayRef<NodeId> list);
  NodeId bodyOf(NodeId id) const;
  llvm::SaveAndRestore<unsigned> nest(NodeId id);
  void addOperand(pi::TermKind group, pi::TermId operand, Terms &operands);
  void addGuarded(pi::TermKind test, pi::NameId left, pi::NameId right,
                  pi::TermId body, NodeId where, Terms &summands);
  pi::TermId join(pi::TermKind group, const Terms &operands, NodeId where);

  TermBuilder &builder;
  Evaluator &evaluator;
  const syntax::Tree &tree;
  FindInstance findInstance;
  llvm::SaveAndRestore<const TermBuilder *> scope;
  llvm::SaveAndRestore<bool> plainness;
  unsigned depth = 0;
};

} // namespace rtmpi::frontend

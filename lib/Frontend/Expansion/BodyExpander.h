// Turns the syntax tree of one process, in any dialect, into a term, for given
// index values. No other code resolves names.

#pragma once

#include "Frontend/Expansion/Evaluator.h"

#include "llvm/Support/SaveAndRestore.h"

namespace rtmpi::frontend {

class BodyExpander {
public:
  using NodeId = syntax::NodeId;
  /// Is told of each call, whose callee is left open.
  using AddCall =
      llvm::function_ref<void(pi::TermId call, NodeId callee, Values indices)>;

  /// A plain body is kept as it is written. Any other loses its idle `0`s.
  BodyExpander(pi::Module &module, Evaluator &evaluator, bool isPlain,
               AddCall addCall)
      : module(module), evaluator(evaluator), addCall(addCall),
        plainness(evaluator.isPlain, isPlain) {}

  /// Makes an index variable. `value` must last while that is in scope.
  void bindValue(StringRef variable, const Value &value);
  SmallVector<pi::NameId, 2> bindParameters(ArrayRef<NodeId> parameters);
  pi::TermId expand(NodeId id);

  /// If set, a final `p(a, b)` is a call rather than an input where this holds.
  llvm::function_ref<bool(StringRef)> isProcess;

private:
  using Terms = SmallVector<pi::TermId, 2>;
  /// A term that waits for its children. A sum or a composition has `later`
  /// operands after the one that is being built, and the scopes of its start.
  struct OpenTerm {
    pi::Term term;
    ArrayRef<NodeId> later = {};
    size_t scopeCount = 0;
  };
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

  pi::Term &open(pi::TermKind kind, NodeId id);
  NodeId enter(NodeId id, pi::TermId &term);
  NodeId close(pi::TermId &term);
  void openAction(NodeId id, SmallVectorImpl<Case> &cases);
  NodeId enterMatch(NodeId id);
  NodeId enterIf(NodeId id, pi::TermId &term);
  pi::TermId expandCall(NodeId id);
  pi::TermId expandCopies(NodeId id);
  pi::TermId expandCases(NodeId input, ArrayRef<Case> cases);
  pi::TermId expandDecision(NodeId id, const Decisions &graph, size_t at);
  size_t decide(NodeId condition, size_t ifTrue, size_t ifFalse,
                Decisions &graph);
  size_t decideEquality(NodeId test, size_t ifEqual, size_t ifUnequal,
                        Decisions &graph);

  SmallVector<pi::NameId, 2> bind(ArrayRef<NodeId> binders, Binding binding);
  pi::NameId resolve(StringRef spelling, NodeId use);
  pi::NameId nameOf(const Evaluator::Operand &operand, NodeId where);
  SmallVector<pi::NameId, 2> namesOf(ArrayRef<NodeId> list);
  NodeId bodyOf(NodeId id) const;
  llvm::SaveAndRestore<unsigned> nest(NodeId id);
  void addOperand(pi::TermKind group, pi::TermId operand, Terms &operands);
  void addGuarded(pi::TermKind test, pi::NameId left, pi::NameId right,
                  pi::TermId body, NodeId where, Terms &summands);
  pi::TermId join(pi::TermKind group, const Terms &operands, SMLoc loc);

  pi::Module &module;
  Evaluator &evaluator;
  const syntax::Tree &tree = evaluator.tree;
  Scopes &scopes = evaluator.scopes;
  AddCall addCall;
  std::vector<OpenTerm> opened;
  llvm::SaveAndRestore<bool> plainness;
  unsigned depth = 0;
};

} // namespace rtmpi::frontend

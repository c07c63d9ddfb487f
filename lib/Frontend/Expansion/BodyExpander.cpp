// A chain of prefixes is a loop. Only parentheses recurse, and the forms that
// expand their body more than once. Branches.cpp has those forms.

#include "Frontend/Expansion/BodyExpander.h"

#include "Frontend/TokenText.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::NameId;
using pi::TermId;
using pi::TermKind;
using syntax::Kind;
using syntax::NodeId;

SmallVector<NameId, 2> BodyExpander::bind(ArrayRef<NodeId> binders,
                                          Binding binding) {
  // All indices are computed before a name of the list can hide a variable.
  SmallVector<NameId, 2> names;
  for (NodeId binder : binders) {
    bool isTyped = tree[binder].kind == Kind::Typed;
    evaluator.forEachSpelling(
        isTyped ? tree.operands(binder)[0] : binder, [&](StringRef spelling) {
          names.push_back(builder.module.binder(spelling, tree[binder].loc()));
          builder.module.names[names.back()].isTyped = isTyped;
        });
  }
  builder.bringIntoScope(names, binding);
  return names;
}

NameId BodyExpander::nameOf(const Evaluator::Operand &operand, NodeId where) {
  return operand.binder.isValid()
             ? operand.binder
             : builder.module.constant(operand.value.spelling(),
                                       tree[where].loc());
}

SmallVector<NameId, 2> BodyExpander::namesOf(ArrayRef<NodeId> list) {
  SmallVector<NameId, 2> names;
  for (NodeId item : list)
    if (tree[item].kind == Kind::Word)
      evaluator.forEachSpelling(item, [&](StringRef spelling) {
        names.push_back(builder.resolve(spelling, tree[item].loc()));
      });
    else
      names.push_back(nameOf(evaluator.operandOf(item), item));
  return names;
}

NodeId BodyExpander::bodyOf(NodeId id) const {
  return tree[id].bodyCount == 0 ? NodeId() : tree.bodies(id).front();
}

/// A `0` that is left out is located at the prefix before it.
TermId BodyExpander::expand(NodeId id) {
  size_t outer = builder.openCount();
  TermId term;
  NodeId last;
  while (id.isValid())
    id = enter(last = id, term);
  return builder.close(outer,
                       term.isValid() ? term : builder.nil(tree[last].loc()));
}

/// Opens a link and gives its body, or else builds all the rest into `term`.
NodeId BodyExpander::enter(NodeId id, TermId &term) {
  evaluator.spend(1, id);
  const syntax::Node &node = tree[id];
  SmallVector<Case, 0> cases;
  switch (node.kind) {
  case Kind::Tau:
    builder.openTau(node.loc());
    return bodyOf(id);
  case Kind::Replicate:
    builder.openReplication(node.loc());
    return bodyOf(id);
  case Kind::Restrict:
    if (auto names = bind(tree.operands(id), Binding::Private); !names.empty())
      builder.open(TermKind::Restrict, node.loc()).names = std::move(names);
    return bodyOf(id);
  case Kind::Input:
    if (isProcess && node.bodyCount == 0 && isProcess(unquote(node.token)) &&
        evaluator.isPlain)
      break;
    [[fallthrough]];
  case Kind::Output:
    openAction(id, cases);
    if (cases.empty())
      return bodyOf(id);
    term = expandCases(id, cases);
    return {};
  case Kind::Match:
  case Kind::Mismatch:
    return enterMatch(id);
  case Kind::If:
    return enterIf(id, term);
  case Kind::Sum:
  case Kind::Parallel:
    term = expandGroup(id);
    return {};
  case Kind::ParOver:
  case Kind::SumOver:
    term = expandCopies(id);
    return {};
  case Kind::Call:
    break;
  default:
    return {};
  }
  term = expandCall(id);
  return {};
}

void BodyExpander::openAction(NodeId id, SmallVectorImpl<Case> &cases) {
  ArrayRef<NodeId> operands = tree.operands(id), objects = operands.slice(1);
  bool isInput = tree[id].kind == Kind::Input;
  NameId channel =
      builder.resolve(evaluator.spellingOf(operands[0]), tree[id].loc());
  // The sets lie outside the scope of the names.
  for (NodeId object : objects)
    if (tree[object].kind == Kind::Typed) {
      Case each{{}, evaluator.setOf(tree.operands(object)[1])};
      evaluator.forEachSpelling(tree.operands(object)[0],
                                [&](StringRef) { cases.push_back(each); });
    }
  SmallVector<NameId, 2> names =
      isInput ? bind(objects, Binding::Received) : namesOf(objects);
  if (Case *next = cases.begin(); !cases.empty())
    for (NameId name : names)
      if (builder.module[name].isTyped)
        (next++)->binder = name;
  pi::Term &prefix = builder.open(isInput ? TermKind::Input : TermKind::Output,
                                  tree[id].loc());
  prefix.channel = channel;
  prefix.names = std::move(names);
}

/// A match of two constants that are written out is part of the calculus, and
/// stays. One of computed values is decided.
NodeId BodyExpander::enterMatch(NodeId id) {
  ArrayRef<NodeId> sides = tree.operands(id);
  Evaluator::Operand left = evaluator.operandOf(sides[0]);
  Evaluator::Operand right = evaluator.operandOf(sides[1]);
  auto isWrittenOut = [&](NodeId side, const Value &value) {
    return tree[side].kind == Kind::Word &&
           unquote(tree[side].token) == value.spelling();
  };
  bool wantsEqual = tree[id].kind == Kind::Match;
  if (!left.binder.isValid() && !right.binder.isValid() &&
      !(isWrittenOut(sides[0], left.value) &&
        isWrittenOut(sides[1], right.value)))
    return (left.value == right.value) == wantsEqual ? bodyOf(id) : NodeId();
  builder
      .open(wantsEqual ? TermKind::Match : TermKind::Mismatch, tree[id].loc())
      .names = {nameOf(left, sides[0]), nameOf(right, sides[1])};
  return bodyOf(id);
}

TermId BodyExpander::expandCall(NodeId id) {
  NodeId callee = tree.operands(id).front();
  Values indices;
  for (NodeId index : tree.operands(callee))
    indices.push_back(evaluator.valueOf(index, /*isInBrackets=*/true));
  SmallVector<NameId, 2> arguments = namesOf(tree.operands(id).drop_front());
  return builder.call(tree[id].token, arguments,
                      indices.empty()
                          ? pi::DefinitionId()
                          : findInstance(callee, std::move(indices)));
}

/// `operand` is the latest term, so it can be taken back.
void BodyExpander::addOperand(TermKind group, TermId operand, Terms &operands) {
  const pi::Term &term = builder.module[operand];
  if (evaluator.isPlain || (term.kind != TermKind::Nil && term.kind != group))
    return operands.push_back(operand);
  llvm::append_range(operands, term.children);
  builder.module.terms.resize(operand.index());
}

TermId BodyExpander::join(TermKind group, const Terms &operands, NodeId where) {
  if (operands.empty())
    return builder.nil(tree[where].loc());
  return group == TermKind::Sum ? builder.sum(operands)
                                : builder.parallel(operands);
}

TermId BodyExpander::expandGroup(NodeId id) {
  TermKind group =
      tree[id].kind == Kind::Sum ? TermKind::Sum : TermKind::Parallel;
  Terms operands;
  for (NodeId body : tree.bodies(id))
    addOperand(group, expand(body), operands);
  return join(group, operands, id);
}

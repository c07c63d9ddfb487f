// Names come into scope from left to right, but a term is built after its body.
// So each term is *opened* on the way down, and *closed* around its children,
// without recursion. Only the forms in Branches.cpp recurse.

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
          names.push_back(module.binder(spelling, tree[binder].loc()));
          module.names[names.back()].isTyped = isTyped;
        });
  }
  size_t listStart = scopes.size();
  for (NameId name : names)
    scopes.bind(module[name].spelling, {binding, module[name].loc, name},
                listStart, evaluator.diagnostics);
  return names;
}

/// An agent has several lists of parameters, and a later one hides an earlier.
SmallVector<NameId, 2>
BodyExpander::bindParameters(ArrayRef<NodeId> parameters) {
  if (parameters.empty() || tree[parameters.front()].kind != Kind::Names)
    return bind(parameters, Binding::Parameter);
  SmallVector<NameId, 2> names;
  for (NodeId list : parameters)
    names.append(bind(tree.operands(list), Binding::Parameter));
  return names;
}

void BodyExpander::bindValue(StringRef variable, const Value &value) {
  Meaning hidden = scopes.lookUp(variable);
  scopes.push(variable,
              hidden.isAmbiguous
                  ? hidden
                  : Meaning{.binding = Binding::Variable, .value = &value});
}

NameId BodyExpander::resolve(StringRef spelling, NodeId use) {
  Meaning meaning = evaluator.lookUp(spelling, use);
  if (meaning.value)
    return nameOf({{}, *meaning.value}, use);
  return meaning.name.isValid() ? meaning.name
                                : module.constant(spelling, tree[use].loc());
}

NameId BodyExpander::nameOf(const Evaluator::Operand &operand, NodeId where) {
  return operand.binder.isValid()
             ? operand.binder
             : module.constant(operand.value.spelling(), tree[where].loc());
}

SmallVector<NameId, 2> BodyExpander::namesOf(ArrayRef<NodeId> list) {
  SmallVector<NameId, 2> names;
  for (NodeId item : list)
    if (tree[item].kind == Kind::Word)
      evaluator.forEachSpelling(item, [&](StringRef spelling) {
        names.push_back(resolve(spelling, item));
      });
    else
      names.push_back(nameOf(evaluator.operandOf(item), item));
  return names;
}

NodeId BodyExpander::bodyOf(NodeId id) const {
  return tree[id].bodyCount == 0 ? NodeId() : tree.bodies(id).front();
}

TermId BodyExpander::expand(NodeId id) {
  size_t outer = opened.size(), scopeCount = scopes.size();
  TermId term;
  while (id.isValid()) {
    NodeId last;
    for (term = {}; id.isValid();)
      id = enter(last = id, term);
    // A `0` that is left out is located at the prefix before it.
    if (!term.isValid())
      term = module.nil(tree[last].loc());
    while (!id.isValid() && opened.size() > outer)
      id = close(term);
  }
  scopes.popTo(scopeCount);
  return term;
}

pi::Term &BodyExpander::open(TermKind kind, NodeId id) {
  pi::Term &term = opened.emplace_back().term;
  term.kind = kind;
  term.loc = tree[id].loc();
  return term;
}

/// Gives `term` to the innermost open term. Returns the next operand of that
/// one, or else closes it into `term`.
NodeId BodyExpander::close(TermId &term) {
  auto &[parent, later, scopeCount] = opened.back();
  if (parent.kind == TermKind::Sum || parent.kind == TermKind::Parallel) {
    addOperand(parent.kind, term, parent.children);
    scopes.popTo(scopeCount);
    if (!later.empty())
      return std::exchange(later, later.drop_front()).front();
    term = join(parent.kind, parent.children, parent.loc);
  } else {
    parent.children.push_back(term);
    term = module.terms.add(std::move(parent));
  }
  opened.pop_back();
  return {};
}

/// Opens a term and gives its first body, or else builds all the rest into
/// `term`.
NodeId BodyExpander::enter(NodeId id, TermId &term) {
  evaluator.spend(1, id);
  const syntax::Node &node = tree[id];
  SmallVector<Case, 0> cases;
  switch (node.kind) {
  case Kind::Tau:
  case Kind::Replicate:
    open(node.kind == Kind::Tau ? TermKind::Tau : TermKind::Replicate, id);
    return bodyOf(id);
  case Kind::Restrict:
    if (auto names = bind(tree.operands(id), Binding::Private); !names.empty())
      open(TermKind::Restrict, id).names = std::move(names);
    return bodyOf(id);
  case Kind::Input:
    if (isProcess && node.bodyCount == 0 && isProcess(unquote(node.token)) &&
        node.height < 2)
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
    open(node.kind == Kind::Sum ? TermKind::Sum : TermKind::Parallel, id);
    opened.back().later = tree.bodies(id).drop_front();
    opened.back().scopeCount = scopes.size();
    return bodyOf(id);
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
  NameId channel = resolve(evaluator.spellingOf(operands[0]), id);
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
      if (module[name].isTyped)
        (next++)->binder = name;
  pi::Term &prefix = open(isInput ? TermKind::Input : TermKind::Output, id);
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
  open(wantsEqual ? TermKind::Match : TermKind::Mismatch, id).names = {
      nameOf(left, sides[0]), nameOf(right, sides[1])};
  return bodyOf(id);
}

TermId BodyExpander::expandCall(NodeId id) {
  NodeId callee = tree.operands(id).front();
  Values indices;
  for (NodeId index : tree.operands(callee))
    indices.push_back(evaluator.valueOf(index, /*isInBrackets=*/true));
  SmallVector<NameId, 2> arguments = namesOf(tree.operands(id).drop_front());
  TermId call = module.call({}, arguments, tree[id].loc());
  addCall(call, callee, std::move(indices));
  return call;
}

/// `operand` is the latest term, so it can be taken back.
void BodyExpander::addOperand(TermKind group, TermId operand, Terms &operands) {
  const pi::Term &term = module[operand];
  if (evaluator.isPlain || (term.kind != TermKind::Nil && term.kind != group))
    return operands.push_back(operand);
  llvm::append_range(operands, term.children);
  module.terms.resize(operand.index());
}

/// The result is located at its first operand, or else at `loc`.
TermId BodyExpander::join(TermKind group, const Terms &operands, SMLoc loc) {
  if (!operands.empty())
    loc = module[operands.front()].loc;
  return group == TermKind::Sum ? module.sum(operands, loc)
                                : module.parallel(operands, loc);
}

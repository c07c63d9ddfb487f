// The part of `BodyExpander` for the forms that expand a body once for each
// value or outcome: `par`, `sum`, `c(x : S)` and `if`.

#include "Frontend/Expansion/BodyExpander.h"

#include "Frontend/TokenText.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::NameId;
using pi::TermId;
using pi::TermKind;
using syntax::Kind;
using syntax::NodeId;

static constexpr unsigned mostNestedBranches = 1000;

llvm::SaveAndRestore<unsigned> BodyExpander::nest(NodeId id) {
  if (depth == mostNestedBranches)
    evaluator.fail(id, "more than " + Twine(mostNestedBranches) +
                           " tests, sets and copies lie inside each other "
                           "here; move some to a definition of their own");
  return {depth, depth + 1};
}

TermId BodyExpander::expandCopies(NodeId id) {
  auto level = nest(id);
  NodeId typed = tree.operands(id).front();
  ValueSet set = evaluator.setOf(tree.operands(typed)[1]);
  evaluator.spend(set.size(), id);
  std::string variable = unquote(tree[typed].token);
  TermKind group =
      tree[id].kind == Kind::SumOver ? TermKind::Sum : TermKind::Parallel;
  Terms copies;
  for (uint64_t i = 0; i < set.size(); ++i) {
    Value value = set[i];
    bindValue(variable, value);
    addOperand(group, expand(bodyOf(id)), copies);
    scopes.popTo(scopes.size() - 1);
  }
  return join(group, copies, tree[id].loc());
}

void BodyExpander::addGuarded(TermKind test, NameId left, NameId right,
                              TermId body, NodeId where, Terms &summands) {
  SMLoc loc = tree[where].loc();
  if (module[body].kind != TermKind::Nil)
    body = test == TermKind::Match ? module.match(left, right, body, loc)
                                   : module.mismatch(left, right, body, loc);
  addOperand(TermKind::Sum, body, summands);
}

TermId BodyExpander::expandCases(NodeId input, ArrayRef<Case> cases) {
  if (cases.empty())
    return bodyOf(input).isValid() ? expand(bodyOf(input))
                                   : module.nil(tree[input].loc());
  auto level = nest(input);
  const auto &[binder, set] = cases.front();
  evaluator.spend(set.size(), input);
  std::string variable = module[binder].spelling;
  Terms summands;
  for (uint64_t i = 0; i < set.size(); ++i) {
    Value value = set[i];
    NameId constant = nameOf({{}, value}, input);
    bindValue(variable, value);
    addGuarded(TermKind::Match, binder, constant,
               expandCases(input, cases.drop_front()), input, summands);
    scopes.popTo(scopes.size() - 1);
  }
  return join(TermKind::Sum, summands, tree[input].loc());
}

/// Gives the decision with which the test of `condition` starts. What values
/// decide adds none.
size_t BodyExpander::decide(NodeId condition, size_t ifTrue, size_t ifFalse,
                            Decisions &graph) {
  evaluator.spend(1, condition);
  ArrayRef<NodeId> sides = tree.operands(condition);
  Kind kind = tree[condition].kind;
  if (kind == Kind::Not)
    return decide(sides[0], ifFalse, ifTrue, graph);
  if (kind == Kind::Equal)
    return decideEquality(condition, ifTrue, ifFalse, graph);
  if (kind == Kind::Unequal)
    return decideEquality(condition, ifFalse, ifTrue, graph);
  if (kind != Kind::And && kind != Kind::Or) {
    int64_t left = evaluator.integerOf(sides[0]);
    int64_t right = evaluator.integerOf(sides[1]);
    bool holds = left == right ? kind == Kind::AtMost || kind == Kind::AtLeast
                               : (left < right) == (kind == Kind::Less ||
                                                    kind == Kind::AtMost);
    return holds ? ifTrue : ifFalse;
  }
  // The second test is left alone unless it is needed, as in `n > 0 and 1/n`.
  size_t later = graph.size(), settled = kind == Kind::And ? ifFalse : ifTrue;
  graph.emplace_back();
  size_t first = kind == Kind::And ? decide(sides[0], later, settled, graph)
                                   : decide(sides[0], settled, later, graph);
  if (first == settled)
    return first;
  size_t second = decide(sides[1], ifTrue, ifFalse, graph);
  // The decision that `second` names may be filled in only later.
  graph[later].ifEqual = second;
  graph[later].isDetour = true;
  return first == later || second == settled ? second : first;
}

size_t BodyExpander::decideEquality(NodeId test, size_t ifEqual,
                                    size_t ifUnequal, Decisions &graph) {
  ArrayRef<NodeId> sides = tree.operands(test);
  Evaluator::Operand left = evaluator.operandOf(sides[0]);
  Evaluator::Operand right = evaluator.operandOf(sides[1]);
  if (left.binder == right.binder)
    return left.value == right.value ? ifEqual : ifUnequal;
  graph.push_back(
      {nameOf(left, sides[0]), nameOf(right, sides[1]), ifEqual, ifUnequal});
  return graph.size() - 1;
}

NodeId BodyExpander::enterIf(NodeId id, TermId &term) {
  Decisions graph(2);
  for (size_t branch = 0; branch < tree[id].bodyCount; ++branch)
    graph[branch].body = tree.bodies(id)[branch];
  size_t start = decide(tree.operands(id).front(), 0, 1, graph);
  if (start < 2)
    return graph[start].body;
  term = expandDecision(id, graph, start);
  return {};
}

TermId BodyExpander::expandDecision(NodeId id, const Decisions &graph,
                                    size_t at) {
  for (evaluator.spend(1, id); graph[at].isDetour; at = graph[at].ifEqual)
    evaluator.spend(1, id);
  const Decision &decision = graph[at];
  if (!decision.left.isValid())
    return decision.body.isValid() ? expand(decision.body)
                                   : module.nil(tree[id].loc());
  auto level = nest(id);
  Terms summands;
  for (auto [test, next] : {std::pair(TermKind::Match, decision.ifEqual),
                            {TermKind::Mismatch, decision.ifUnequal}})
    addGuarded(test, decision.left, decision.right,
               expandDecision(id, graph, next), id, summands);
  return join(TermKind::Sum, summands, tree[id].loc());
}

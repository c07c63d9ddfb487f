// The part of `Checker` for assertions: the rules that their grammar leaves
// open.

#include "Frontend/Expansion/Checker.h"

#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using syntax::Kind;
using syntax::NodeId;

static constexpr StringRef equivalences[] = {"bisim", "dpbranching-bisim",
                                             "branching-bisim", "weak-bisim",
                                             "weak-trace"};
static constexpr StringRef preorders[] = {"weak-trace", "weak-failures",
                                          "failures-divergence"};

void Checker::checkAssertion(NodeId assertion) {
  ArrayRef<NodeId> parts = tree.operands(assertion);
  std::string name = unquote(tree[parts.front()].token);
  if (auto [first, isNew] = assertions.try_emplace(name, parts.front());
      !isNew) {
    error(parts.front(), "duplicate assertion " + quoteExcerpt(name));
    diagnostics.note(tree[first->second].loc(), "the first one is here");
  }
  Kind claim = tree[parts.back()].kind;
  if (claim == Kind::ForAll &&
      tree[tree.operands(parts.back()).front()].kind != Kind::Typed)
    claim = tree[tree.operands(parts.back()).back()].kind;
  for (NodeId part : parts.drop_front().drop_back()) {
    if (tree[part].kind == Kind::For)
      checkProcess(tree.bodies(part).front());
    if (tree[part].kind == Kind::Hiding)
      checkList(tree.operands(part));
    if (tree[part].kind != Kind::Within)
      continue;
    checkOperand(tree.operands(part).front(), {Place::Integer});
    if (claim != Kind::Never &&
        (claim < Kind::NoDeadlock || claim > Kind::Refines))
      error(part, "'within' applies only to 'no deadlock', 'secret', "
                  "'equivalent', 'refines' and 'never'");
  }
  checkClaim(parts.back());
  scopes.popTo(0);
}

void Checker::checkClaim(NodeId claim) {
  Kind kind = tree[claim].kind;
  ArrayRef<NodeId> operands = tree.operands(claim);
  if (kind == Kind::Secret)
    return checkList(operands);
  if (kind == Kind::ForAll && tree[operands.front()].kind == Kind::Word &&
      tree[operands.drop_back().back()].kind == Kind::Word)
    return checkFormula(operands.back());
  if (kind != Kind::Equivalent && kind != Kind::Refines)
    return checkFormula(claim);
  checkProcess(tree.bodies(claim).front());
  bool isPreorder = kind == Kind::Refines;
  auto known = isPreorder ? ArrayRef<StringRef>(preorders) : equivalences;
  for (NodeId relation : operands)
    if (!llvm::is_contained(known, tree[relation].token))
      error(relation, Twine("unknown ") +
                          (isPreorder ? "preorder " : "equivalence ") +
                          quoteExcerpt(tree[relation].token) +
                          "; choose from " + llvm::join(known, ", "));
}

void Checker::checkFormula(NodeId id) {
  ArrayRef<NodeId> operands = tree.operands(id);
  size_t outer = scopes.size();
  switch (tree[id].kind) {
  case Kind::Equal:
  case Kind::Unequal:
    return checkCondition(id);
  case Kind::Inevitably:
    return checkPath(operands[0], "inevitably");
  case Kind::Never:
  case Kind::Possibly:
  case Kind::Forever:
    return checkPath(operands[0]);
  case Kind::Box:
  case Kind::Diamond:
    checkPath(operands[0]);
    return checkFormula(operands[1]);
  case Kind::ForAll:
  case Kind::Exists:
    if (tree[operands[0]].kind != Kind::Typed)
      error(id, "this quantifier needs one variable and a set, as in 'k : "
                "1..N'; only a 'forall' at the head ranges over all names");
    bind(operands.drop_back(), Binding::Variable);
    checkFormula(operands.back());
    return scopes.popTo(outer);
  default:
    for (NodeId operand : operands)
      checkFormula(operand);
  }
}

void Checker::checkPath(NodeId id, StringRef singleActionOf) {
  Kind kind = tree[id].kind;
  if (!singleActionOf.empty() && (kind == Kind::Star || kind == Kind::Sequence))
    return error(id, "'" + singleActionOf +
                         "' takes a single action: patterns joined by '+' and "
                         "'not'");
  for (NodeId operand : tree.operands(id)) {
    if (kind != Kind::Sends && kind != Kind::Receives) {
      checkPath(operand, kind == Kind::Not ? "not" : singleActionOf);
      continue;
    }
    if (tree[operand].kind == Kind::Extruded) {
      if (kind == Kind::Receives)
        error(operand, "'^' stands only before a name that is sent");
      operand = tree.operands(operand).front();
    }
    checkList(operand);
  }
}

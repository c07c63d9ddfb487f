// Shows the processes of a syntax tree to the layout of terms, which knows a
// node as the term with the same number.

#include "Backend/Syntax/OperandText.h"
#include "Backend/Syntax/StatementWriter.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::syntax;
using pi::Form;
using pi::Phrase;

/// Looks for an `if` without `else` at the end of a branch. No node is at the
/// end of two such branches, so all calls together take linear time.
static std::optional<NodeId> findOpenIf(const Tree &tree, NodeId branch) {
  for (NodeId node = branch; !tree.bodies(node).empty();
       node = tree.bodies(node).back()) {
    Kind kind = tree[node].kind;
    if (kind == Kind::If && tree.bodies(node).size() == 1)
      return node;
    if (kind == Kind::Sum || kind == Kind::Parallel)
      break;
  }
  return std::nullopt;
}

static Form formOf(Kind kind) {
  if (kind == Kind::Sum || kind == Kind::Parallel)
    return kind == Kind::Sum ? Form::Sum : Form::Parallel;
  if (kind == Kind::If)
    return Form::Conditional;
  return kind == Kind::Replicate ? Form::Replication : Form::Link;
}

Phrase syntax::application(const Tree &tree, const Twine &open,
                           ArrayRef<NodeId> operands, StringRef close) {
  std::string word = open.str() + OperandText(tree).addList(operands[0]).str();
  if (operands.size() == 1)
    return {word + close.str()};
  return OperandText(tree)
      .addList(operands.drop_front())
      .between(word + "(", ")" + close);
}

static Phrase headOf(const Tree &tree, NodeId id, const std::string &dot) {
  const Node &node = tree[id];
  ArrayRef<NodeId> operands = tree.operands(id);
  OperandText text(tree);
  switch (node.kind) {
  case Kind::Nil:
    return {"0"};
  case Kind::Tau:
    return {"tau" + dot};
  case Kind::Input:
  case Kind::Call: {
    Phrase head = application(tree, "", operands, dot);
    // Before `else then(x)`, a bare `if` would start a conditional.
    return head.text == "if" ? Phrase("if()") : head;
  }
  case Kind::Output:
    return text.addList(operands.drop_front())
        .between(OperandText(tree).addList(operands[0]).str() + "<", ">" + dot);
  case Kind::Restrict:
    return text.addList(operands).between("new ", dot);
  case Kind::Replicate:
    return {"!"};
  case Kind::Match:
  case Kind::Mismatch:
    text.addList(operands[0]).add(node.kind == Kind::Match ? " =" : " !=");
    return text.addBreak().addList(operands[1]).between("[", "]");
  case Kind::ParOver:
  case Kind::SumOver:
    return text.addList(operands).between(node.token + " ", dot);
  case Kind::If:
    return text.addFormula(operands[0]).between("if ", " then ");
  case Kind::For:
    return {"for "};
  case Kind::Equivalent:
  case Kind::Refines:
    return {node.token.str() + " "};
  default:
    return {};
  }
}

pi::Outline syntax::outlineOf(const Tree &tree, NodeId process) {
  // Each `if` that would take the `else` of another, but for parentheses.
  llvm::DenseSet<NodeId> dangling;
  auto notationOf = [&](pi::TermId term) -> pi::Notation {
    NodeId node(term.index());
    Kind kind = tree[node].kind;
    if (kind == Kind::If && tree.bodies(node).size() == 2)
      if (std::optional<NodeId> open = findOpenIf(tree, tree.bodies(node)[0]))
        dangling.insert(*open);
    bool isPrefix =
        kind == Kind::Tau || kind == Kind::Input || kind == Kind::Output;
    SmallVector<pi::TermId, 2> children;
    for (NodeId body : tree.bodies(node))
      if (!isPrefix || tree[body].kind != Kind::Nil)
        children.emplace_back(body.index());
    return {headOf(tree, node, children.empty() ? "" : "."), formOf(kind),
            std::move(children), dangling.contains(node)};
  };
  return {pi::TermId(process.index()), notationOf};
}

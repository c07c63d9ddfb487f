#include "Backend/Syntax/TreeNotation.h"

using namespace rtmpi;
using namespace rtmpi::syntax;
using pi::Form;
using pi::Phrase;
using pi::TermId;

static NodeId asNode(TermId term) { return NodeId(term.index()); }

TreeNotation::TreeNotation(const Tree &tree)
    : tree(tree), isDangling(tree.nextId().index()) {
  for (NodeId node : isDangling.ids())
    if (tree[node].kind == Kind::If && tree.bodies(node).size() == 2)
      protectElse(tree.bodies(node).front());
}

/// Looks for an `if` without `else` at the end of a branch. No node is at the
/// end of two such branches, so all calls together take linear time.
void TreeNotation::protectElse(NodeId then) {
  for (NodeId node = then; !tree.bodies(node).empty();
       node = tree.bodies(node).back()) {
    Kind kind = tree[node].kind;
    isDangling[node] = kind == Kind::If && tree.bodies(node).size() == 1;
    if (isDangling[node] || kind == Kind::Sum || kind == Kind::Parallel)
      return;
  }
}

bool TreeNotation::isParenthesised(TermId parent, TermId child) const {
  return isDangling[asNode(child)] || Notation::isParenthesised(parent, child);
}

Form TreeNotation::formOf(TermId term) const {
  switch (tree[asNode(term)].kind) {
  case Kind::Replicate:
    return Form::Replication;
  case Kind::Sum:
    return Form::Sum;
  case Kind::Parallel:
    return Form::Parallel;
  case Kind::If:
    return Form::Conditional;
  default:
    return Form::Link;
  }
}

SmallVector<TermId, 2> TreeNotation::shownChildren(TermId term) const {
  Kind kind = tree[asNode(term)].kind;
  bool isPrefix =
      kind == Kind::Tau || kind == Kind::Input || kind == Kind::Output;
  SmallVector<TermId, 2> children;
  for (NodeId body : tree.bodies(asNode(term)))
    if (!isPrefix || tree[body].kind != Kind::Nil)
      children.push_back(asTerm(body));
  return children;
}

std::string TreeNotation::spell(NodeId node) const {
  return OperandText(tree).addList(node).str();
}

Phrase TreeNotation::phrase(const Twine &open, const OperandText &text,
                            const Twine &close) const {
  Phrase result{open.str(), {}, close.str(), /*separator=*/""};
  for (const OperandText::Piece &piece : text.pieces())
    result.names.push_back(names.insert(piece.text).first->getKey());
  return result;
}

Phrase TreeNotation::list(const Twine &open, ArrayRef<NodeId> nodes,
                          const Twine &close) const {
  return phrase(open, OperandText(tree).addList(nodes), close);
}

Phrase TreeNotation::application(StringRef open, ArrayRef<NodeId> operands,
                                 StringRef close) const {
  std::string word = open.str() + spell(operands.front());
  if (operands.size() == 1)
    return {word + close.str()};
  return list(word + "(", operands.drop_front(), ")" + close);
}

Phrase TreeNotation::head(TermId term) const {
  const Node &node = tree[asNode(term)];
  ArrayRef<NodeId> operands = tree.operands(asNode(term));
  std::string dot = shownChildren(term).empty() ? "" : ".";
  switch (node.kind) {
  case Kind::Nil:
    return {"0"};
  case Kind::Tau:
    return {"tau" + dot};
  case Kind::Input:
    // Before `else then(x)`, a bare `if` would start a conditional.
    if (operands.size() == 1 && dot.empty() && spell(operands[0]) == "if")
      return {"if()"};
    [[fallthrough]];
  case Kind::Call:
    return application("", operands, dot);
  case Kind::Output:
    return list(spell(operands[0]) + "<", operands.drop_front(), ">" + dot);
  case Kind::Restrict:
    return list("new ", operands, dot);
  case Kind::Replicate:
    return {"!"};
  case Kind::Match:
  case Kind::Mismatch:
    return phrase("[",
                  OperandText(tree)
                      .addList(operands[0])
                      .add(node.kind == Kind::Match ? " =" : " !=")
                      .addBreak()
                      .addList(operands[1]),
                  "]");
  case Kind::ParOver:
  case Kind::SumOver:
    return list(node.token + " ", operands, dot);
  case Kind::If:
    return phrase("if ", OperandText(tree).addFormula(operands[0]), " then ");
  case Kind::For:
    return {"for "};
  case Kind::Equivalent:
  case Kind::Refines:
    return {node.token.str() + " "};
  default:
    return {};
  }
}

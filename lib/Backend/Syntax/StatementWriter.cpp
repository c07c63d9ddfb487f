#include "Backend/Syntax/StatementWriter.h"

#include "Backend/Backend.h"
#include "Backend/Syntax/OperandText.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::syntax;
using pi::Form;
using pi::Phrase;

static constexpr size_t claimIndent = 2;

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

/// Returns `word(nodes)` between `open` and `close`; without parentheses if the
/// `word` is the only one of its `operands`.
static Phrase application(const Tree &tree, const Twine &open,
                          ArrayRef<NodeId> operands, StringRef close) {
  std::string word = open.str() + OperandText(tree).addList(operands[0]).str();
  if (operands.size() == 1)
    return {word + close.str()};
  return OperandText(tree)
      .addList(operands.drop_front())
      .between(word + "(", ")" + close);
}

/// Returns all of a statement or a process that comes before its bodies.
static Phrase headOf(const Tree &tree, NodeId id, const std::string &dot = "") {
  const Node &node = tree[id];
  ArrayRef<NodeId> operands = tree.operands(id);
  OperandText text(tree);
  auto first = [&] { return tree[operands.front()].token.str(); };
  switch (node.kind) {
  case Kind::Define:
    return application(tree, "def ", operands, " = ");
  case Kind::Init:
    return {"init "};
  case Kind::Names:
    return text.addList(operands).between("names ", ";");
  case Kind::Declare:
    return text.addList(operands[1]).between("const " + first() + " = ", ";");
  case Kind::Import:
    if (operands.size() == 1)
      return application(tree, "import ", operands, ";");
    return application(tree, "import " + first() + " as ", operands.slice(1),
                       ";");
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

/// The layout of terms knows a node as the term with the same number. `for`,
/// `equivalent` and `refines` count as prefixes of their processes.
static pi::Outline outlineOf(const Tree &tree, NodeId process) {
  // Each `if` that would take the `else` of another, but for parentheses.
  llvm::DenseSet<NodeId> dangling;
  auto notationOf = [&](pi::TermId term) -> pi::Notation {
    NodeId node(term.index());
    Kind kind = tree[node].kind;
    if (kind == Kind::If && tree.bodies(node).size() == 2)
      if (std::optional<NodeId> open = findOpenIf(tree, tree.bodies(node)[0]))
        dangling.insert(*open);
    Form form = kind == Kind::Replicate ? Form::Replication : Form::Link;
    if (kind == Kind::Sum || kind == Kind::Parallel)
      form = kind == Kind::Sum ? Form::Sum : Form::Parallel;
    if (kind == Kind::If)
      form = Form::Conditional;
    bool isPrefix =
        kind == Kind::Tau || kind == Kind::Input || kind == Kind::Output;
    SmallVector<pi::TermId, 2> children;
    for (NodeId body : tree.bodies(node))
      if (!isPrefix || tree[body].kind != Kind::Nil)
        children.emplace_back(body.index());
    return {headOf(tree, node, children.empty() ? "" : "."), form,
            std::move(children), dangling.contains(node)};
  };
  return {pi::TermId(process.index()), notationOf};
}

/// If the whole does not fit on a line, the claim starts a new one.
static void writeAssertion(const Tree &tree, NodeId assertion,
                           const StatementComments &comments,
                           CommentWriter &out) {
  ArrayRef<NodeId> parts = tree.operands(assertion);
  std::string head = (tree[assertion].token + " " + tree[parts[0]].token).str();
  // The claim's text is what follows its process, if it has one.
  OperandText scope(tree), claim(tree);
  std::optional<pi::Outline> subject, other;
  for (NodeId part : parts.drop_front().drop_back())
    if (tree[part].kind == Kind::For)
      subject = outlineOf(tree, part);
    else
      scope.addBreak()
          .add(tree[part].kind == Kind::Hiding ? "hiding " : "within ")
          .addList(tree.operands(part), 1);
  if (!tree.bodies(parts.back()).empty())
    other = outlineOf(tree, parts.back());
  if (tree[parts.back()].kind == Kind::NoDeadlock)
    claim.add("no deadlock");
  else if (!other)
    claim.addFormula(parts.back());
  else if (!tree.operands(parts.back()).empty())
    claim.add(" by ").addList(tree.operands(parts.back()));
  scope.add(":");
  claim.add(";");
  size_t width = head.size() + (subject ? subject->width() + 1 : 0) +
                 scope.str().size() + 1 + (other ? other->width() : 0) +
                 claim.str().size();

  out.setOff(width > LineWriter::maxWidth);
  out.startStatement(comments);
  out.write(subject ? head + " " : head);
  bool endsInSubject = subject && parts.size() == 3;
  if (subject)
    out.writeTerm(*subject, endsInSubject ? ":" : "");
  if (!endsInSubject)
    scope.write(out, 2 * claimIndent);
  if (width > LineWriter::maxWidth && !other)
    out.newLine(claimIndent);
  else
    out.write(" ");
  if (other)
    out.writeTerm(*other, claim.str());
  else
    claim.write(out, 2 * claimIndent);
  out.endStatement(comments);
}

void syntax::writeStatement(const Tree &tree, NodeId statement,
                            const StatementComments &comments,
                            CommentWriter &out) {
  if (tree[statement].kind == Kind::Assertion)
    return writeAssertion(tree, statement, comments, out);
  pi::Phrase head = headOf(tree, statement);
  std::optional<pi::Outline> body;
  if (!tree.bodies(statement).empty())
    body = outlineOf(tree, tree.bodies(statement).front());
  out.setOff(!out.fits(head.text.size() + (body ? body->width() + 1 : 0)));
  out.startStatement(comments);
  out.hang(head);
  if (body)
    out.writeTerm(*body);
  out.endStatement(comments);
}

void rtmpi::writeSyntax(const File &file, const Comments &comments,
                        raw_ostream &stream) {
  auto isInit = [&](NodeId id) { return file.tree[id].kind == Kind::Init; };
  ArrayRef<NodeId> statements = file.statements;
  CommentWriter out(
      comments, statements.size(),
      [&](size_t item) {
        NodeId id = statements[item];
        return isInit(id) ? SMLoc() : file.tree[id].loc();
      },
      !statements.empty() && !isInit(statements.front()), stream);
  out.writePreamble("", {});
  bool hasAssertion = false;
  for (size_t i = 0; i != statements.size(); ++i) {
    if (file.tree[statements[i]].kind == Kind::Assertion &&
        !std::exchange(hasAssertion, true) && i != 0)
      out.separate();
    writeStatement(file.tree, statements[i],
                   isInit(statements[i]) ? out.ofInitial() : out.ofItem(i),
                   out);
  }
  out.writeFooter();
}

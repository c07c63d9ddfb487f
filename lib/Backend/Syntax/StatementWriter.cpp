#include "Backend/Syntax/StatementWriter.h"

#include "Backend/Backend.h"
#include "Backend/Syntax/OperandText.h"

#include <optional>

using namespace rtmpi;
using namespace rtmpi::syntax;

static constexpr size_t claimIndent = 2;

/// Returns all of the statement that comes before its process, if it has one.
static pi::Phrase headOf(const Tree &tree, NodeId statement) {
  ArrayRef<NodeId> operands = tree.operands(statement);
  auto first = [&] { return tree[operands.front()].token.str(); };
  switch (tree[statement].kind) {
  case Kind::Define:
    return application(tree, "def ", operands, " = ");
  case Kind::Names:
    return OperandText(tree).addList(operands).between("names ", ";");
  case Kind::Declare:
    return OperandText(tree)
        .addList(operands[1])
        .between("const " + first() + " = ", ";");
  case Kind::Import:
    return operands.size() == 1
               ? application(tree, "import ", operands, ";")
               : application(tree, "import " + first() + " as ",
                             operands.drop_front(), ";");
  default:
    return {"init "};
  }
}

/// Returns what stands between an assertion's process and its claim.
static OperandText textOfScope(const Tree &tree, ArrayRef<NodeId> parts) {
  OperandText text(tree);
  for (NodeId part : parts)
    if (Kind kind = tree[part].kind; kind != Kind::For)
      text.addBreak()
          .add(kind == Kind::Hiding ? "hiding " : "within ")
          .addList(tree.operands(part), 1);
  return text.add(":");
}

/// Returns the rest of the assertion, after the claim's process if it has one.
static OperandText textOfClaim(const Tree &tree, NodeId claim) {
  OperandText text(tree);
  ArrayRef<NodeId> operands = tree.operands(claim);
  if (tree[claim].kind == Kind::NoDeadlock)
    text.add("no deadlock");
  else if (tree.bodies(claim).empty())
    text.addFormula(claim);
  else if (!operands.empty())
    text.add(" by ").addList(operands);
  return text.add(";");
}

/// If the whole does not fit on a line, the claim starts a new one.
static void writeAssertion(const Tree &tree, NodeId assertion,
                           const StatementComments &comments,
                           CommentWriter &out) {
  ArrayRef<NodeId> parts = tree.operands(assertion);
  std::string head = (tree[assertion].token + " " + tree[parts[0]].token).str();
  OperandText scope = textOfScope(tree, parts.drop_front().drop_back());
  OperandText claim = textOfClaim(tree, parts.back());
  std::optional<pi::Outline> subject, other;
  if (tree[parts[1]].kind == Kind::For)
    subject = outlineOf(tree, parts[1]);
  if (!tree.bodies(parts.back()).empty())
    other = outlineOf(tree, parts.back());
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
  using Place = CommentWriter::InitialPlace;
  CommentWriter out(
      comments, statements.size(),
      [&](size_t item) {
        NodeId id = statements[item];
        return isInit(id) ? SMLoc() : file.tree[id].loc();
      },
      !statements.empty() && isInit(statements.front()) ? Place::BeforeItems
                                                        : Place::AfterItems,
      stream);
  out.writePreamble("", {});
  auto isNoAssertion = [&](NodeId id) {
    return file.tree[id].kind != Kind::Assertion;
  };
  size_t firstAssertion = statements.take_while(isNoAssertion).size();
  for (size_t i = 0; i != statements.size(); ++i) {
    if (i == firstAssertion && i != 0)
      out.separate();
    writeStatement(file.tree, statements[i],
                   isInit(statements[i]) ? out.ofInitial() : out.ofItem(i),
                   out);
  }
  out.writeFooter();
}

#include "Backend/Syntax/StatementWriter.h"

#include "Backend/Backend.h"
#include "Backend/PiLayout.h"

#include <optional>

using namespace rtmpi;
using namespace rtmpi::syntax;
using pi::TermLayout;

static constexpr size_t claimIndent = 2;

/// Returns all of the statement that comes before its process, if it has one.
pi::Phrase StatementWriter::headOf(NodeId statement) const {
  ArrayRef<NodeId> operands = tree.operands(statement);
  auto first = [&] { return tree[operands.front()].token.str(); };
  switch (tree[statement].kind) {
  case Kind::Define:
    return notation.application("def ", operands, " = ");
  case Kind::Names:
    return notation.list("names ", operands, ";");
  case Kind::Declare:
    return notation.list("const " + first() + " = ", operands[1], ";");
  case Kind::Import:
    return operands.size() == 1
               ? notation.application("import ", operands, ";")
               : notation.application("import " + first() + " as ",
                                      operands.drop_front(), ";");
  default:
    return {"init "};
  }
}

void StatementWriter::start(size_t width, const StatementComments &comments) {
  around.setOff(width > LineWriter::maxWidth);
  around.startStatement(comments);
}

void StatementWriter::write(NodeId statement,
                            const StatementComments &comments) {
  if (tree[statement].kind == Kind::Assertion) {
    writeAssertion(statement, comments);
  } else {
    pi::Phrase head = headOf(statement);
    std::optional<TermLayout> body;
    if (!tree.bodies(statement).empty())
      body.emplace(notation, asTerm(tree.bodies(statement).front()), out);
    start(head.width() + (body ? body->width() + 1 : 0), comments);
    out.hang(head);
    if (body)
      body->write();
  }
  around.endStatement(comments);
}

/// Returns what stands between an assertion's process and its claim.
OperandText StatementWriter::textOfScope(ArrayRef<NodeId> parts) const {
  OperandText text(tree);
  for (NodeId part : parts)
    if (Kind kind = tree[part].kind; kind != Kind::For)
      text.addBreak()
          .add(kind == Kind::Hiding ? "hiding " : "within ")
          .addList(tree.operands(part), 1);
  return text.add(":");
}

/// Returns the rest of the assertion, after the claim's process if it has one.
OperandText StatementWriter::textOfClaim(NodeId claim) const {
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
void StatementWriter::writeAssertion(NodeId assertion,
                                     const StatementComments &comments) {
  ArrayRef<NodeId> parts = tree.operands(assertion);
  std::string head = (tree[assertion].token + " " + tree[parts[0]].token).str();
  OperandText scope = textOfScope(parts.drop_front().drop_back());
  OperandText claim = textOfClaim(parts.back());
  std::optional<TermLayout> subject, other;
  if (tree[parts[1]].kind == Kind::For)
    subject.emplace(notation, asTerm(parts[1]), out);
  if (!tree.bodies(parts.back()).empty())
    other.emplace(notation, asTerm(parts.back()), out);
  size_t width = head.size() + (subject ? subject->width() + 1 : 0) +
                 scope.str().size() + 1 + (other ? other->width() : 0) +
                 claim.str().size();

  start(width, comments);
  out.write(subject ? head + " " : head);
  bool endsInSubject = subject && parts.size() == 3;
  if (subject)
    subject->write(endsInSubject ? ":" : "");
  if (!endsInSubject)
    scope.write(out, 2 * claimIndent);
  if (width > LineWriter::maxWidth && !other)
    out.newLine(claimIndent);
  else
    out.write(" ");
  if (other)
    other->write(claim.str());
  else
    claim.write(out, 2 * claimIndent);
}

void rtmpi::writeSyntax(const File &file, const Comments &comments,
                        raw_ostream &stream) {
  auto isInit = [&](NodeId id) { return file.tree[id].kind == Kind::Init; };
  ArrayRef<NodeId> statements = file.statements;
  using Place = CommentWriter::InitialPlace;
  LineWriter out(stream);
  CommentWriter around(
      comments, statements.size(),
      [&](size_t item) {
        NodeId id = statements[item];
        return isInit(id) ? SMLoc() : file.tree[id].loc();
      },
      !statements.empty() && isInit(statements.front()) ? Place::BeforeItems
                                                        : Place::AfterItems,
      out);
  around.writePreamble("", {});
  StatementWriter writer(file.tree, around, out);
  auto isNoAssertion = [&](NodeId id) {
    return file.tree[id].kind != Kind::Assertion;
  };
  size_t firstAssertion = statements.take_while(isNoAssertion).size();
  for (size_t i = 0; i != statements.size(); ++i) {
    if (i == firstAssertion && i != 0)
      around.separate();
    writer.write(statements[i],
                 isInit(statements[i]) ? around.ofInitial() : around.ofItem(i));
  }
  around.writeFooter();
}

// These functions recurse on operands, whose height the reader bounds.

#include "Backend/Syntax/OperandText.h"

#include "llvm/ADT/STLExtras.h"

#include <algorithm>
#include <climits>

using namespace rtmpi;
using namespace rtmpi::syntax;
using Piece = OperandText::Piece;

static constexpr size_t indentStep = 2;
static constexpr size_t maxIndent = 40;
/// In a path, `*` binds less tightly than `not`, and more than any infix.
static constexpr unsigned starPrecedence = prefixPrecedence - 1;
/// Nothing but parentheses or a single word binds this tightly.
static constexpr unsigned tightest = UINT_MAX - 1;

static unsigned valuePrecedence() { return infixOf(Kind::Range)->precedence; }

static bool isQuantifier(Kind kind) {
  return kind == Kind::ForAll || kind == Kind::Exists;
}

static bool isPrefix(Kind kind) {
  return kind == Kind::Not || kind == Kind::Box || kind == Kind::Diamond ||
         kind == Kind::Always || isQuantifier(kind);
}

static unsigned precedenceOf(Kind kind) {
  if (std::optional<Infix> infix = infixOf(kind))
    return infix->precedence;
  if (kind == Kind::Star)
    return starPrecedence;
  return isPrefix(kind) ? prefixPrecedence : tightest;
}

OperandText &OperandText::add(StringRef text) {
  row.back().text += text;
  return *this;
}

OperandText &OperandText::addBreak(unsigned depth, bool isAligned) {
  row.push_back({"", depth, isAligned});
  return *this;
}

OperandText &OperandText::addList(ArrayRef<NodeId> nodes, unsigned depth) {
  for (const NodeId &node : nodes) {
    if (&node != nodes.begin())
      add(",").addBreak(depth);
    addNode(node, {valuePrecedence(), depth + 1});
  }
  return *this;
}

OperandText &OperandText::addFormula(NodeId node) {
  addNode(node, {0, 0});
  return *this;
}

void OperandText::addNode(NodeId node, Place place) {
  Kind kind = tree[node].kind;
  if (precedenceOf(kind) >= place.precedence &&
      (place.isLast || !isQuantifier(kind)))
    return addBare(node, place);
  add("(");
  addBare(node, {0, place.depth + 1});
  add(")");
}

void OperandText::addBare(NodeId node, Place place) {
  Kind kind = tree[node].kind;
  ArrayRef<NodeId> operands = tree.operands(node);
  if (std::optional<Infix> infix = infixOf(kind))
    return addInfix(node, *infix, place);
  if (isPrefix(kind))
    return addPrefixed(node, place);
  switch (kind) {
  case Kind::Word:
    add(tree[node].token);
    if (!operands.empty())
      add(OperandText(tree).add("[").addList(operands).add("]").str());
    break;
  case Kind::Typed:
    addList(operands[0]).add(" : ").addList(operands[1], place.depth);
    break;
  case Kind::Set:
    add("{").addList(operands, place.depth).add("}");
    break;
  case Kind::Star:
    // `not a*` would mean the same, but few would read it so.
    addNode(operands[0], {tightest, place.depth});
    add("*");
    break;
  case Kind::Receives:
  case Kind::Sends:
    return addPattern(node, place.depth);
  case Kind::Capture:
    add("?").add(tree[node].token);
    break;
  case Kind::Extruded:
    add("^").addList(operands, place.depth);
    break;
  default:
    // The token is a word, such as `true` or `never`. A path may follow it.
    add(tree[node].token);
    for (NodeId path : operands)
      add(" ").addNode(path, {0, place.depth});
  }
}

void OperandText::addInfix(NodeId node, const Infix &infix, Place place) {
  unsigned precedence = infix.precedence;
  auto addOperand = [&](NodeId operand, bool mayChain, bool isLast) {
    bool isChained = mayChain && tree[operand].kind == infix.kind;
    addNode(operand, {precedence + (mayChain ? 0 : 1),
                      place.depth + (isChained ? 0 : 1), isLast});
  };
  bool groupsRight = infix.kind == Kind::Implies;
  addOperand(tree.operands(node)[0], !groupsRight, /*isLast=*/false);
  if (infix.kind == Kind::Range)
    add(infix.text);
  else if (precedence > prefixPrecedence)
    add(" ").add(infix.text).add(" ");
  else
    addBreak(place.depth, infix.kind != Kind::Sequence)
        .add(infix.text)
        .add(" ");
  NodeId right = tree.operands(node)[1];
  // The name `not` could seem to negate a `then` that follows it.
  if (tree[right].kind == Kind::Word && tree[right].token == "not")
    addNode(right, {tightest + 1, place.depth});
  else
    addOperand(right, groupsRight, place.isLast);
}

/// A row of prefixes is filled like a paragraph.
void OperandText::addPrefixed(NodeId node, Place place) {
  Kind kind = tree[node].kind;
  ArrayRef<NodeId> inside = tree.operands(node).drop_back();
  NodeId body = tree.operands(node).back();
  add(tree[node].token);
  if (isQuantifier(kind)) {
    add(" ").addList(inside, place.depth + 1).add(".");
  } else if (!inside.empty()) {
    addNode(inside[0], {0, place.depth + 1});
    add(kind == Kind::Box ? "]" : ">");
  }
  if (kind == Kind::Not)
    add(" ");
  else
    addBreak(place.depth);
  addNode(body,
          {isQuantifier(kind) ? 0 : prefixPrecedence,
           place.depth + (isPrefix(tree[body].kind) ? 0 : 1), place.isLast});
}

void OperandText::addPattern(NodeId node, unsigned depth) {
  ArrayRef<NodeId> objects = tree.operands(node).drop_front();
  addList(tree.operands(node)[0]);
  if (tree[node].kind == Kind::Sends)
    add("<").addList(objects, depth + 1).add(">");
  else if (!objects.empty())
    add("(").addList(objects, depth + 1).add(")");
}

static std::string join(ArrayRef<Piece> pieces) {
  std::string text = pieces.front().text;
  for (const Piece &piece : pieces.drop_front())
    text.append(" ").append(piece.text);
  return text;
}

std::string OperandText::str() const { return join(row); }

pi::Phrase OperandText::between(const Twine &open, const Twine &close) const {
  SmallVector<StringRef> texts;
  for (const Piece &piece : row)
    texts.push_back(piece.text);
  return {open.str(), texts, close.str(), /*separator=*/" "};
}

static bool fits(ArrayRef<Piece> pieces, const LineWriter &out) {
  size_t width = 0;
  return llvm::all_of(pieces, [&](const Piece &piece) {
    width += piece.text.size() + 1;
    return out.fits(width - 1);
  });
}

/// Cuts what does not fit at its least depth, and writes each part in turn.
static void writePieces(ArrayRef<Piece> pieces, LineWriter &out,
                        size_t indent) {
  if (pieces.size() == 1 || fits(pieces, out))
    return out.fill(StringRef(join(pieces)), indent);
  unsigned depth = UINT_MAX;
  for (const Piece &piece : pieces.drop_front())
    depth = std::min(depth, piece.depth);
  auto isInside = [&](const Piece &piece) { return piece.depth != depth; };
  for (ArrayRef<Piece> rest = pieces; !rest.empty();) {
    ArrayRef<Piece> part =
        rest.take_front(1 + rest.drop_front().take_while(isInside).size());
    if (part.begin() != pieces.begin()) {
      out.write(" ");
      if (part.front().isAligned || !fits(part, out))
        out.newLine(indent);
    }
    writePieces(part, out, std::min(indent + indentStep, maxIndent));
    rest = rest.drop_front(part.size());
  }
}

void OperandText::write(LineWriter &out, size_t indent) const {
  writePieces(row, out, indent);
}

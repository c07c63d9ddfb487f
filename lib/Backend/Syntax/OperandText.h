// The text of all that is no process: names, values, conditions, formulas and
// paths. The code recurses on operands, whose height the reader bounds.

#pragma once

#include "Backend/LineWriter.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/STLExtras.h"

#include <climits>

namespace rtmpi::syntax {

/// The text is a row of pieces with a space between them, where a line may end.
/// Words stay as they were written, since quotes can change what one means.
class OperandText {
public:
  struct Piece {
    std::string text;
    /// A line ends at the least depth first.
    unsigned depth = 0;
    /// If a line ends before one such piece, it does before all of its depth.
    bool isAligned = false;
  };

  explicit OperandText(const Tree &tree) : tree(tree) {}

  OperandText &add(StringRef text) {
    row.back().text += text;
    return *this;
  }

  /// Adds a space, at which a line may end.
  OperandText &addBreak(unsigned depth = 0, bool isAligned = false) {
    row.push_back({"", depth, isAligned});
    return *this;
  }

  /// Adds names, values or sets, with commas between them.
  OperandText &addList(ArrayRef<NodeId> nodes, unsigned depth = 0) {
    for (const NodeId &node : nodes) {
      if (&node != nodes.begin())
        add(",").addBreak(depth);
      addNode(node, {infixOf(Kind::Range)->precedence, depth + 1});
    }
    return *this;
  }

  /// Adds a condition or a formula.
  OperandText &addFormula(NodeId node) { return addNode(node, {0, 0}); }

  /// Returns the text as a phrase, between `open` and `close`.
  pi::Phrase between(const Twine &open, const Twine &close) const {
    SmallVector<StringRef> texts;
    for (const Piece &piece : row)
      texts.push_back(piece.text);
    return {open.str(), texts, close.str(), /*separator=*/" "};
  }

  /// Returns the text on one line.
  std::string str() const { return join(row); }
  /// Writes it on as many lines as it needs. Further lines start at `indent`.
  void write(LineWriter &out, size_t indent) const {
    writePieces(row, out, indent);
  }

private:
  /// Where a node stands.
  struct Place {
    /// What binds less tightly than this needs parentheses.
    unsigned precedence;
    unsigned depth;
    /// Whether no operator follows that a quantifier would take in.
    bool isLast = true;
  };

  static constexpr size_t indentStep = 2, maxIndent = 40;
  /// In a path, `*` binds less tightly than `not`, and more than any infix.
  static constexpr unsigned starPrecedence = prefixPrecedence - 1;
  /// Nothing but parentheses or a single word binds this tightly.
  static constexpr unsigned tightest = UINT_MAX - 1;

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

  OperandText &addNode(NodeId node, Place place) {
    Kind kind = tree[node].kind;
    bool isBare = precedenceOf(kind) >= place.precedence &&
                  (place.isLast || !isQuantifier(kind));
    add(isBare ? "" : "(")
        .addBare(node, isBare ? place : Place{0, place.depth + 1});
    return add(isBare ? "" : ")");
  }

  void addBare(NodeId node, Place place) {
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
      addNode(operands[0], {tightest, place.depth}).add("*");
      break;
    case Kind::Receives:
    case Kind::Sends:
      addList(operands[0]);
      if (kind == Kind::Sends)
        add("<").addList(operands.slice(1), place.depth + 1).add(">");
      else if (operands.size() > 1)
        add("(").addList(operands.slice(1), place.depth + 1).add(")");
      break;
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

  void addInfix(NodeId node, const Infix &infix, Place place) {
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
  void addPrefixed(NodeId node, Place place) {
    Kind kind = tree[node].kind;
    ArrayRef<NodeId> inside = tree.operands(node).drop_back();
    NodeId body = tree.operands(node).back();
    add(tree[node].token);
    if (isQuantifier(kind))
      add(" ").addList(inside, place.depth + 1).add(".");
    else if (!inside.empty())
      addNode(inside[0], {0, place.depth + 1})
          .add(kind == Kind::Box ? "]" : ">");
    if (kind == Kind::Not)
      add(" ");
    else
      addBreak(place.depth);
    addNode(body,
            {isQuantifier(kind) ? 0 : prefixPrecedence,
             place.depth + (isPrefix(tree[body].kind) ? 0 : 1), place.isLast});
  }

  static std::string join(ArrayRef<Piece> pieces) {
    std::string text = pieces.front().text;
    for (const Piece &piece : pieces.drop_front())
      text.append(" ").append(piece.text);
    return text;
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

  const Tree &tree;
  SmallVector<Piece, 4> row = {{}};
};

} // namespace rtmpi::syntax

// What fits on the line stays there. Otherwise a chain of prefixes is filled
// like a paragraph, and a group (a sum, a parallel composition or a
// conditional) takes a line for each operand:
//
//     a(x).b<x>
//   + c(y).new z.
//       ( P(y, z)
//       | Q(z) )
//   + if k = 1 then P(a, b)
//     else if k = 2 then P(b, a)
//     else Q(a)
//
// 1. Write prefixes until the rest fits or a group begins (`writeChain`).
// 2. Keep the open groups on a stack, and write the next operand of the
//    innermost one as in step 1 (`continueGroup`).
//
// A group is laid out as one with the groups of its own kind directly inside
// it, because that is how it reads back. Indentation stops growing at
// `maxIndent`, so time and output are linear in the term.

#include "Backend/LineWriter.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;

static constexpr size_t indentStep = 2;
static constexpr size_t maxIndent = 40;
/// A longer run of closing brackets goes on over several lines.
static constexpr size_t maxTrail = 16;

namespace {

/// A term is the number of its node. Its `trail` is the width of the brackets
/// and `;` that follow it.
struct TermLayout {
  void write(size_t trail) {
    if (writeOnOneLine(0, trail))
      return;
    out.newLine(indentStep);
    writeChain(0, trail, 2 * indentStep);
    while (!groups.empty())
      continueGroup();
  }

  /// A group that is being written, an operand a line.
  struct OpenGroup {
    size_t term, trail, operatorColumn, nextOperand;
  };

  bool isGroup(size_t term) const {
    return !infixOperator(nodes[term].form).empty();
  }

  /// Whether the term is the branch that follows a `then`.
  bool isThen(size_t term) const {
    return nodes[term - 1].form == Form::Conditional;
  }

  bool fits(size_t term, size_t trail) const {
    return out.fits(nodes[term].end - nodes[term].begin + trail);
  }

  /// Whether the start that is best kept on one line fits. A `!` alone at the
  /// end of a line is easily missed, so the start goes on after it.
  bool doesLeadFit(size_t term) const {
    size_t begin = nodes[term].begin;
    while (nodes[term].form == Form::Replication &&
           out.fits(nodes[term].headEnd - begin))
      ++term;
    return out.fits((isGroup(term) ? nodes[term].end : nodes[term].headEnd) -
                    begin);
  }

  Phrase headOf(size_t term) const {
    size_t begin = nodes[term].begin + (nodes[term].isParenthesised ? 1 : 0);
    Phrase head(line.text.substr(begin, nodes[term].headEnd - begin));
    for (const size_t *next = llvm::upper_bound(line.breaks, begin);
         next != line.breaks.end() && *next < nodes[term].headEnd; ++next)
      head.breaks.push_back(*next - begin);
    return head;
  }

  bool writeOnOneLine(size_t term, size_t trail) {
    if (!fits(term, trail))
      return false;
    out.write(StringRef(line.text).slice(nodes[term].begin, nodes[term].end));
    return true;
  }

  void writeChain(size_t term, size_t trail, size_t indent) {
    while (!writeOnOneLine(term, trail)) {
      bool isLast = isGroup(term) || nodes[term].next == term + 1;
      bool isWorthBreaking = out.column() > indent + indentStep;
      if (isWorthBreaking && (isLast || !doesLeadFit(term))) {
        out.newLine(indent);
        continue;
      }
      if (isGroup(term))
        return openGroup(term, trail);
      out.fill(headOf(term++), indent + indentStep, isLast ? trail : 0);
      if (isLast)
        return;
      trail = std::min(trail, maxTrail);
    }
  }

  void openGroup(size_t term, size_t trail) {
    if (out.column() > maxIndent + 2 * indentStep)
      out.newLine(maxIndent);
    size_t column = out.column();
    bool isConditional = nodes[term].form == Form::Conditional;
    if (nodes[term].isParenthesised || !isConditional)
      out.write(nodes[term].isParenthesised ? "( " : "  ");
    // An `else` stands below its `if`.
    groups.push_back(
        {term, trail, isConditional ? out.column() : column, term + 1});
  }

  void continueGroup() {
    auto [term, trail, column, operand] = groups.back();
    const Outline::Node &group = nodes[term];
    StringRef closing = group.isParenthesised ? " )" : "";
    if (operand == group.next) {
      out.fill(closing, column);
      return groups.pop_back();
    }
    if (operand != term + 1) {
      out.newLine(column);
      out.write(infixOperator(group.form));
    }
    // Of conditionals, only `else if` continues the group.
    while (nodes[operand].form == group.form &&
           !nodes[operand].isParenthesised && !isThen(operand))
      ++operand;
    groups.back().nextOperand = nodes[operand].next;
    bool isLast = nodes[operand].next == group.next;
    trail = isLast ? std::min(trail + closing.size(), maxTrail) : 0;
    if (group.form == Form::Conditional)
      startBranch(operand, trail, std::min(column + indentStep, maxIndent));
    writeChain(operand, trail, std::min(out.column() + indentStep, maxIndent));
  }

  /// A branch that does not fit after its `then` or `else` starts a line.
  void startBranch(size_t branch, size_t trail, size_t indent) {
    if (isThen(branch))
      out.fill(headOf(branch - 1), indent + indentStep);
    if (!fits(branch, trail))
      out.newLine(indent);
  }

  const Phrase &line;
  ArrayRef<Outline::Node> nodes;
  LineWriter &out;
  std::vector<OpenGroup> groups = {};
};

} // namespace

void LineWriter::writeTerm(const Outline &term, StringRef ending) {
  TermLayout{term.line, term.nodes, *this}.write(ending.size());
  fill(ending, indentStep);
}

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
// 1. Measure the width of every subterm, children first (`measure`).
// 2. Write prefixes until the rest fits or a group begins (`writeChain`).
// 3. Keep the open groups on a stack, and write the next operand of the
//    innermost one as in step 2 (`continueGroup`).
//
// A group is laid out as one with the groups of its own kind directly inside
// it, because that is how it reads back. Indentation stops growing at
// `maxIndent`, so time and output are linear in the term.

#include "Backend/PiLayout.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;

static constexpr size_t indentStep = 2;
static constexpr size_t maxIndent = 40;
/// A longer run of closing brackets goes on over several lines.
static constexpr size_t maxTrail = 16;

TermLayout::TermLayout(const Notation &syntax, TermId root, LineWriter &out)
    : syntax(syntax), root(root), out(out) {
  std::vector<TermId> terms{root};
  for (size_t i = 0; i != terms.size(); ++i)
    llvm::append_range(terms, syntax.shownChildren(terms[i]));
  for (TermId id : llvm::reverse(terms))
    measure(id);
}

bool TermLayout::isGroup(TermId id) const {
  return !infixOperator(syntax.formOf(id)).empty();
}

SmallVector<std::pair<TermId, TermId>> TermLayout::flatten(TermId group) const {
  Form form = syntax.formOf(group);
  SmallVector<std::pair<TermId, TermId>> operands, pending{{TermId(), group}};
  while (!pending.empty()) {
    auto [parent, id] = pending.pop_back_val();
    // Of conditionals, only `else if` continues the group.
    bool isOperand =
        id != group &&
        (syntax.formOf(id) != form || syntax.isParenthesised(parent, id) ||
         (form == Form::Conditional && syntax.shownChildren(parent)[0] == id));
    if (isOperand) {
      operands.emplace_back(parent, id);
      continue;
    }
    SmallVector<TermId, 2> children = syntax.shownChildren(id);
    for (TermId child : llvm::reverse(children))
      pending.emplace_back(id, child);
  }
  return operands;
}

void TermLayout::measure(TermId id) {
  Form form = syntax.formOf(id);
  SmallVector<TermId, 2> children = syntax.shownChildren(id);
  size_t head = syntax.head(id).width();
  size_t whole = head;
  for (TermId child : children)
    whole += widthsOf(place(id, child, 0)).whole;
  if (isGroup(id))
    whole += (children.size() - 1) * (infixOperator(form).size() + 2);
  // A `!` alone at the end of a line is easily missed.
  if (form == Form::Replication)
    head += widthsOf(place(id, children.front(), 0)).lead;
  widths[id] = {whole, isGroup(id) ? whole : head};
}

TermLayout::Placement TermLayout::place(TermId parent, TermId child,
                                        size_t trail) const {
  return {child, syntax.isParenthesised(parent, child),
          std::min(trail, maxTrail)};
}

TermLayout::Widths TermLayout::widthsOf(Placement placement) const {
  auto [whole, lead] = widths.lookup(placement.term);
  size_t brackets = placement.isParenthesised ? 2 : 0;
  return {whole + brackets, lead + brackets};
}

bool TermLayout::writeOnOneLine(Placement placement) {
  if (!out.fits(widthsOf(placement).whole + placement.trail))
    return false;
  std::string text;
  syntax.append(placement.term, text);
  out.write(placement.isParenthesised ? "(" + text + ")" : text);
  return true;
}

void TermLayout::writeChain(Placement placement, size_t indent) {
  while (!writeOnOneLine(placement)) {
    TermId term = placement.term;
    bool isLast = isGroup(term) || syntax.shownChildren(term).empty();
    bool isWorthBreaking = out.column() > indent + indentStep;
    if (isWorthBreaking && (isLast || !out.fits(widthsOf(placement).lead))) {
      out.newLine(indent);
      continue;
    }
    if (isGroup(term))
      return openGroup(placement);
    out.fill(syntax.head(term), indent + indentStep,
             isLast ? placement.trail : 0);
    if (isLast)
      return;
    placement = place(term, syntax.shownChildren(term)[0], placement.trail);
  }
}

void TermLayout::openGroup(Placement placement) {
  if (out.column() > maxIndent + 2 * indentStep)
    out.newLine(maxIndent);
  size_t column = out.column();
  bool isConditional = syntax.formOf(placement.term) == Form::Conditional;
  if (placement.isParenthesised || !isConditional)
    out.write(placement.isParenthesised ? "( " : "  ");
  // An `else` stands below its `if`.
  groups.push_back({placement, isConditional ? out.column() : column,
                    flatten(placement.term)});
}

void TermLayout::continueGroup() {
  OpenGroup &group = groups.back();
  auto [id, isParenthesised, trail] = group.placement;
  StringRef closing = isParenthesised ? " )" : "";
  if (group.next == group.operands.size()) {
    out.fill(closing, group.operatorColumn);
    return groups.pop_back();
  }
  if (group.next != 0) {
    out.newLine(group.operatorColumn);
    out.write(infixOperator(syntax.formOf(id)).str() + " ");
  }
  auto [parent, child] = group.operands[group.next++];
  bool isLast = group.next == group.operands.size();
  Placement operand = place(parent, child, isLast ? trail + closing.size() : 0);
  if (syntax.formOf(id) == Form::Conditional)
    startBranch(parent, operand,
                std::min(group.operatorColumn + indentStep, maxIndent));
  writeChain(operand, std::min(out.column() + indentStep, maxIndent));
}

/// A branch that does not fit after its `then` or `else` starts a line.
void TermLayout::startBranch(TermId conditional, Placement branch,
                             size_t indent) {
  if (syntax.shownChildren(conditional)[0] == branch.term)
    out.fill(syntax.head(conditional), indent + indentStep);
  if (!out.fits(widthsOf(branch).whole + branch.trail))
    out.newLine(indent);
}

void TermLayout::write(StringRef ending) {
  Placement whole{root, /*isParenthesised=*/false, ending.size()};
  if (!writeOnOneLine(whole)) {
    out.newLine(indentStep);
    writeChain(whole, 2 * indentStep);
  }
  while (!groups.empty())
    continueGroup();
  out.fill(ending, indentStep);
}

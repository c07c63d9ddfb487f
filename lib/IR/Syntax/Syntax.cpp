#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/STLExtras.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::syntax;

NodeId Tree::add(Kind kind, StringRef token, ArrayRef<NodeId> operands,
                 ArrayRef<NodeId> bodies) {
  unsigned height = 0;
  for (NodeId operand : operands)
    height = std::max(height, nodes[operand].height + 1U);
  Node node{token,
            static_cast<uint32_t>(children.size()),
            static_cast<uint32_t>(operands.size()),
            static_cast<uint32_t>(bodies.size()),
            kind,
            static_cast<uint16_t>(std::min<unsigned>(height, UINT16_MAX))};
  for (ArrayRef<NodeId> part : {operands, bodies})
    for (NodeId child : part)
      children.push_back(child);
  return nodes.add(node);
}

void Tree::truncate(NodeId first) {
  if (!nodes.contains(first))
    return;
  children.resize(nodes[first].firstChild);
  nodes.resize(first.index());
}

static constexpr Infix infixes[] = {
    {Kind::Implies, "implies", 1}, {Kind::Or, "or", 2},
    {Kind::And, "and", 3},         {Kind::Equal, "=", 5},
    {Kind::Unequal, "!=", 5},      {Kind::Unequal, "≠", 5},
    {Kind::Less, "<", 5},          {Kind::AtMost, "<=", 5},
    {Kind::Greater, ">", 5},       {Kind::AtLeast, ">=", 5},
    {Kind::Range, "..", 6},        {Kind::Add, "+", 7},
    {Kind::Subtract, "-", 7},      {Kind::Multiply, "*", 8},
    {Kind::Divide, "/", 8},        {Kind::Remainder, "%", 8},
    {Kind::Choice, "+", 1},        {Kind::Sequence, ".", 2}};

std::optional<Infix> syntax::infixOf(Kind kind) {
  for (const Infix &infix : infixes)
    if (infix.kind == kind)
      return infix;
  return std::nullopt;
}

Infix syntax::findInfix(StringRef text, bool isInPath) {
  return *llvm::find_if(infixes, [&](const Infix &infix) {
    return infix.text == text && (infix.kind >= Kind::Any) == isInPath;
  });
}

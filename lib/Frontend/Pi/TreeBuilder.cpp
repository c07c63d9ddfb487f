// Statements, processes and expressions. ClaimTree.cpp has the assertions.

#include "IR/Verifier.h"

#include "llvm/ADT/STLExtras.h"

#include "Frontend/Pi/TreeBuilder.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using syntax::Kind;
using syntax::NodeId;

static bool isInCalculus(Kind kind) {
  return kind <= Kind::Names || (kind >= Kind::Nil && kind <= Kind::Call) ||
         kind == Kind::Word;
}

NodeId TreeBuilder::add(Kind kind, StringRef token, ArrayRef<NodeId> operands,
                        ArrayRef<NodeId> bodies) {
  isPlain &= isInCalculus(kind);
  NodeId id = tree.add(kind, token, operands, bodies);
  if (tree[id].height > maxNesting && !std::exchange(isTooDeep, true))
    diagnostics.error(startOf(token), "operators are nested more than " +
                                          Twine(maxNesting) + " levels deep");
  return id;
}

NodeId TreeBuilder::Grouping::reduce(NodeId last, unsigned precedence) {
  while (!waiting.empty() && waiting.back().second >= precedence) {
    Link link = waiting.pop_back_val().first;
    link.operands.push_back(last);
    last = builder.add(link.kind, link.token, link.operands);
  }
  return last;
}

void TreeBuilder::Grouping::addInfix(NodeId left, StringRef token) {
  auto [kind, text, precedence] = syntax::findInfix(token, isInPath);
  left = reduce(left, precedence + (kind == Kind::Implies ? 1 : 0));
  addPrefix(kind, token, precedence, left);
}

NodeId TreeBuilder::build(const Parser::StatementContext &statement) {
  if (statement.asserted)
    return build(*statement.asserted);
  StringRef keyword = textOf(&statement);
  Nodes operands;
  if (statement.declared)
    return add(Kind::Declare, keyword,
               {add(Kind::Const, textOf(statement.declared)),
                build(*statement.content)});
  if (statement.imported)
    operands.push_back(add(Kind::Word, textOf(statement.imported)));
  if (statement.defined) {
    Nodes indices;
    append(statement.indices, indices);
    isPlain &= !statement.indices;
    if (statement.indices && indices.empty())
      diagnostics.error(startOf(textOf(statement.indices)),
                        "expected an index variable between the brackets");
    operands.push_back(add(Kind::Word, textOf(statement.defined), indices));
  }
  append(statement.constants ? statement.constants : statement.parameters,
         operands);
  if (!statement.body)
    return add(statement.imported ? Kind::Import : Kind::Names, keyword,
               operands);
  return add(statement.defined ? Kind::Define : Kind::Init, keyword, operands,
             build(*statement.body));
}

NodeId TreeBuilder::buildChains(ArrayRef<Parser::ChainContext *> chains,
                                ArrayRef<antlr4::Token *> operators) {
  Nodes components, summands;
  size_t outer = open.size();
  for (size_t i = 0; i < chains.size(); ++i) {
    StringRef next = i < operators.size() ? textOf(operators[i]) : "|";
    NodeId body = openChain(*chains[i]);
    body = close(outer, body, next == "else" ? operators[i] : nullptr);
    if (body.isValid())
      summands.push_back(body);
    if (next == "|")
      components.push_back(
          addGroup(Kind::Sum, std::exchange(summands, {}), tree));
  }
  return addGroup(Kind::Parallel, components, tree);
}

/// Leaves the links open, and gives what follows them.
NodeId TreeBuilder::openChain(const Parser::ChainContext &chain) {
  for (const auto *link : chain.links)
    open.push_back(build(*link));
  if (chain.end)
    return build(*chain.end);
  Link last = build(*chain.last);
  return add(last.kind, last.token, last.operands);
}

/// Closes the links after the first `outer`. Before an `else`, it stops at the
/// nearest `if` that has none, and gives nothing.
NodeId TreeBuilder::close(size_t outer, NodeId body,
                          const antlr4::Token *otherwise) {
  for (; open.size() > outer; open.pop_back()) {
    Link &link = open.back();
    if (otherwise && link.kind == Kind::If && !link.then.isValid()) {
      link.then = body;
      return {};
    }
    body = link.then.isValid()
               ? add(link.kind, link.token, link.operands, {link.then, body})
               : add(link.kind, link.token, link.operands, body);
  }
  if (otherwise)
    diagnostics.error(startOf(textOf(otherwise)),
                      "this 'else' has no 'if'; a '+' or a '|' after 'then' "
                      "needs parentheses");
  return body;
}

TreeBuilder::Link TreeBuilder::build(const Parser::LinkContext &link) {
  if (link.action)
    return build(*link.action);
  if (link.other)
    return build(*link.other);
  Link result{link.restricted ? Kind::Restrict : Kind::Replicate,
              textOf(&link)};
  append(link.restricted, result.operands);
  return result;
}

TreeBuilder::Link TreeBuilder::build(const Parser::GuardContext &guard) {
  StringRef token = textOf(&guard);
  if (guard.test)
    return {Kind::If, token, {build(*guard.test)}};
  if (guard.left)
    return {guard.equal ? Kind::Match : Kind::Mismatch,
            token,
            {build(*guard.left), build(*guard.right)}};
  return {token == "par" ? Kind::ParOver : Kind::SumOver,
          token,
          {buildTyped(buildVariable(*guard.variable), *guard.domain)}};
}

TreeBuilder::Link TreeBuilder::build(const Parser::PrefixContext &prefix) {
  if (!prefix.channel)
    return {Kind::Tau, textOf(&prefix)};
  Link link{prefix.sent ? Kind::Output : Kind::Input,
            textOf(&prefix),
            {build(*prefix.channel)}};
  append(prefix.sent, link.operands);
  append(prefix.received, link.operands);
  return link;
}

NodeId TreeBuilder::build(const Parser::AtomContext &atom) {
  if (atom.inner)
    return build(*atom.inner);
  if (!atom.callee)
    return add(Kind::Nil, textOf(&atom));
  Nodes operands{buildWord(textOf(atom.callee), atom.indices)};
  append(atom.arguments, operands);
  return add(Kind::Call, textOf(atom.callee), operands);
}

NodeId TreeBuilder::buildWord(StringRef token,
                              const Parser::ListContext *subscripts) {
  isPlain &= !subscripts && token != "0";
  if (subscripts && subscripts->items.empty())
    diagnostics.error(startOf(textOf(subscripts)),
                      "expected an index between the brackets");
  Nodes operands;
  append(subscripts, operands);
  return add(Kind::Word, token, operands);
}

NodeId TreeBuilder::buildVariable(const Parser::NameContext &name) {
  if (name.subscripts)
    diagnostics.error(startOf(textOf(&name)), "a variable takes no index");
  return add(Kind::Word, textOf(&name));
}

NodeId TreeBuilder::buildTyped(NodeId word, const Parser::ExprContext &domain) {
  return add(Kind::Typed, tree[word].token, {word, build(domain)});
}

void TreeBuilder::append(const Parser::BindersContext *binders,
                         SmallVectorImpl<NodeId> &nodes) {
  if (!binders)
    return;
  ArrayRef<Parser::NameContext *> items = binders->items;
  ArrayRef<Parser::ExprContext *> domains = binders->domains;
  size_t blanks = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    blanks += textOf(items[i]) == "_" ? 1 : 0;
    nodes.push_back(build(*items[i]));
    // A set belongs to the last name before it.
    if (!domains.empty() &&
        (i + 1 == items.size() ||
         textOf(domains.front()).begin() < textOf(items[i + 1]).begin())) {
      nodes.back() = buildTyped(nodes.back(), *domains.front());
      domains = domains.drop_front();
    }
  }
  isPlain &= blanks < 2;
}

NodeId TreeBuilder::build(const Parser::ExprContext &expression) {
  auto buildOperand = [&](const auto &operand) {
    return operand.other ? build(*operand.other)
                         : buildWord(textOf(&operand), operand.subscripts);
  };
  NodeId last = buildOperand(expression);
  if (!expression.rest)
    return last;
  Grouping row(*this);
  for (auto [sign, operand] :
       llvm::zip(expression.rest->operators, expression.rest->operands)) {
    row.addInfix(last, textOf(sign));
    last = buildOperand(*operand);
  }
  return row.finish(last);
}

NodeId TreeBuilder::build(const Parser::ValueContext &value) {
  StringRef token = textOf(&value);
  if (value.inner)
    return build(*value.inner);
  if (!value.members)
    return token == "0" ? buildWord(token, nullptr) : add(Kind::Const, token);
  Nodes members;
  append(value.members, members);
  return add(Kind::Set, token, members);
}

NodeId TreeBuilder::build(const Parser::ConditionContext &condition) {
  Grouping row(*this);
  NodeId last;
  for (size_t i = 0; i < condition.sides.size(); ++i) {
    if (i != 0)
      row.addInfix(last, textOf(condition.operators[i - 1]));
    for (const antlr4::Token *negation : condition.sides[i]->negations)
      row.addPrefix(Kind::Not, textOf(negation), syntax::prefixPrecedence);
    last = build(*condition.sides[i]->content);
  }
  return row.finish(last);
}

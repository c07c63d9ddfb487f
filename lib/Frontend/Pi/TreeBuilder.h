// Builds the syntax tree of processes and values from what the generated parser
// has read. It outlives the parser's tree, which is freed after each statement.

#pragma once

#include "Frontend/Antlr/StatementParser.h"

#include "PiParser.h"

namespace rtmpi::frontend {

struct TreeBuilder {
  using Parser = grammar::PiParser;
  using NodeId = syntax::NodeId;
  using Kind = syntax::Kind;
  using Nodes = SmallVector<NodeId, 4>;

  /// A link of a chain, before its last body is known.
  struct Link {
    Kind kind;
    StringRef token;
    SmallVector<NodeId, 2> operands = {}, bodies = {};
  };
  /// The operators that lack their last operand, with their precedences.
  using Waiting = SmallVector<std::pair<Link, unsigned>, 2>;

  NodeId add(Kind kind, StringRef token, ArrayRef<NodeId> operands = {},
             ArrayRef<NodeId> bodies = {}) {
    isPlain &= kind <= Kind::Names ||
               (kind >= Kind::Nil && kind <= Kind::Call) || kind == Kind::Word;
    NodeId id = tree.add(kind, token, operands, bodies);
    if (tree[id].height > maxNesting && !std::exchange(isTooDeep, true))
      diagnostics.error(startOf(token), "operators are nested more than " +
                                            Twine(maxNesting) + " levels deep");
    return id;
  }

  /// Groups a row of items and the `operators` between them by their
  /// precedence. `buildItem` gets a position in the row, and may put prefixes
  /// of that item among the `waiting`.
  template <typename Operators, typename Build>
  NodeId buildRow(const Operators &operators, Build buildItem,
                  bool isInPath = false) {
    Waiting waiting;
    NodeId last = buildItem(0, waiting);
    for (size_t i = 0; i < operators.size(); ++i) {
      StringRef token = textOf(operators[i]);
      auto [kind, text, precedence] = syntax::findInfix(token, isInPath);
      last =
          reduce(waiting, last, precedence + (kind == Kind::Implies ? 1 : 0));
      waiting.push_back({{kind, token, {last}}, precedence});
      last = buildItem(i + 1, waiting);
    }
    return reduce(waiting, last);
  }

  NodeId reduce(Waiting &waiting, NodeId last, unsigned precedence = 0) {
    while (!waiting.empty() && waiting.back().second >= precedence) {
      Link link = waiting.pop_back_val().first;
      link.operands.push_back(last);
      last = add(link);
    }
    return last;
  }

  NodeId build(const Parser::ProcessContext &process) {
    return buildChains(process.chains, process.operators);
  }

  NodeId buildChains(ArrayRef<Parser::ChainContext *> chains,
                     ArrayRef<antlr4::Token *> operators) {
    Nodes components, summands;
    size_t outer = open.size();
    for (size_t i = 0; i < chains.size(); ++i) {
      StringRef next = i < operators.size() ? textOf(operators[i]) : "|";
      for (const auto *link : chains[i]->links)
        open.push_back(build(*link));
      NodeId body = chains[i]->end ? build(*chains[i]->end)
                                   : add(build(*chains[i]->last));
      body = close(outer, body, next == "else" ? operators[i] : nullptr);
      if (body.isValid())
        summands.push_back(body);
      if (next == "|")
        components.push_back(
            addGroup(Kind::Sum, std::exchange(summands, {}), tree));
    }
    return addGroup(Kind::Parallel, components, tree);
  }

  NodeId add(const Link &link) {
    return add(link.kind, link.token, link.operands, link.bodies);
  }

  /// Closes the links after the first `outer`. Before an `else`, it stops at
  /// the nearest `if` that has none, and gives nothing.
  NodeId close(size_t outer, NodeId body, const antlr4::Token *otherwise) {
    for (; open.size() > outer; open.pop_back()) {
      Link &link = open.back();
      link.bodies.push_back(body);
      if (otherwise && link.kind == Kind::If && link.bodies.size() == 1)
        return {};
      body = add(link);
    }
    if (otherwise)
      diagnostics.error(startOf(textOf(otherwise)),
                        "this 'else' has no 'if'; a '+' or a '|' after 'then' "
                        "needs parentheses");
    return body;
  }

  Link build(const Parser::LinkContext &link) {
    if (link.action)
      return build(*link.action);
    StringRef token = textOf(&link);
    if (!link.other) {
      Link result{link.restricted ? Kind::Restrict : Kind::Replicate, token};
      append(link.restricted, result.operands);
      return result;
    }
    const Parser::GuardContext &guard = *link.other;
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

  Link build(const Parser::PrefixContext &prefix) {
    if (!prefix.channel)
      return {Kind::Tau, textOf(&prefix)};
    Link link{prefix.sent ? Kind::Output : Kind::Input,
              textOf(&prefix),
              {build(*prefix.channel)}};
    append(prefix.sent, link.operands);
    append(prefix.received, link.operands);
    return link;
  }

  NodeId build(const Parser::AtomContext &atom) {
    if (atom.inner)
      return build(*atom.inner);
    if (!atom.callee)
      return add(Kind::Nil, textOf(&atom));
    Nodes operands{buildWord(textOf(atom.callee), atom.indices)};
    append(atom.arguments, operands);
    return add(Kind::Call, textOf(atom.callee), operands);
  }

  NodeId buildWord(StringRef token, const Parser::ListContext *subscripts) {
    isPlain &= !subscripts && token != "0";
    if (subscripts && subscripts->items.empty())
      diagnostics.error(startOf(textOf(subscripts)),
                        "expected an index between the brackets");
    Nodes operands;
    append(subscripts, operands);
    return add(Kind::Word, token, operands);
  }

  NodeId build(const Parser::NameContext &name) {
    return buildWord(textOf(&name), name.subscripts);
  }

  NodeId buildVariable(const Parser::NameContext &name) {
    if (name.subscripts)
      diagnostics.error(startOf(textOf(&name)), "a variable takes no index");
    return add(Kind::Word, textOf(&name));
  }

  NodeId buildTyped(NodeId word, const Parser::ExprContext &domain) {
    return add(Kind::Typed, tree[word].token, {word, build(domain)});
  }

  template <typename List>
  void append(const List *list, SmallVectorImpl<NodeId> &nodes) {
    if (list)
      for (const auto *item : list->items)
        nodes.push_back(build(*item));
  }

  void append(const Parser::BindersContext *binders,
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

  NodeId build(const Parser::ExprContext &expression) {
    auto buildOperand = [&](const auto &operand) {
      return operand.other ? build(*operand.other)
                           : buildWord(textOf(&operand), operand.subscripts);
    };
    if (!expression.rest)
      return buildOperand(expression);
    return buildRow(expression.rest->operators, [&](size_t i, Waiting &) {
      return i == 0 ? buildOperand(expression)
                    : buildOperand(*expression.rest->operands[i - 1]);
    });
  }

  NodeId build(const Parser::ValueContext &value) {
    StringRef token = textOf(&value);
    if (value.inner)
      return build(*value.inner);
    if (!value.members)
      return token == "0" ? buildWord(token, nullptr) : add(Kind::Const, token);
    Nodes members;
    append(value.members, members);
    return add(Kind::Set, token, members);
  }

  NodeId build(const Parser::ConditionContext &condition) {
    return buildRow(condition.operators, [&](size_t i, Waiting &waiting) {
      for (const antlr4::Token *negation : condition.sides[i]->negations)
        waiting.push_back(
            {{Kind::Not, textOf(negation)}, syntax::prefixPrecedence});
      return build(*condition.sides[i]->content);
    });
  }

  syntax::Tree &tree;
  Diagnostics &diagnostics;
  /// Whether all that was built is in the calculus itself, so that it needs
  /// nothing from other statements and expands to the same text.
  bool isPlain = true;
  /// If set, there was an error, and no code may walk what was built.
  bool isTooDeep = false;
  std::vector<Link> open = {};
};

} // namespace rtmpi::frontend

// Builds the syntax tree from what the generated parser has read. The tree
// outlives the parser's own, which is freed after each statement.

#pragma once

#include "IR/Syntax/Syntax.h"

#include "Frontend/Antlr/StatementParser.h"

#include "PiParser.h"

namespace rtmpi::frontend {

class TreeBuilder {
public:
  using Parser = grammar::PiParser;
  using NodeId = syntax::NodeId;

  TreeBuilder(syntax::Tree &tree, Diagnostics &diagnostics)
      : tree(tree), diagnostics(diagnostics) {}

  NodeId build(const Parser::StatementContext &statement);
  NodeId build(const Parser::ProcessContext &process) {
    return buildChains(process.chains, process.operators);
  }
  NodeId build(const Parser::ExprContext &expression);
  NodeId build(const Parser::ClaimContext &claim);

  /// Whether all that was built is in the calculus itself, so that it needs
  /// nothing from other statements and expands to the same text.
  bool isPlain = true;
  /// If set, there was an error, and no code may walk what was built.
  bool isTooDeep = false;

private:
  using Kind = syntax::Kind;
  using Nodes = SmallVector<NodeId, 4>;
  class Grouping;

  /// A link of a chain, before its body is known.
  struct Link {
    Kind kind;
    StringRef token;
    SmallVector<NodeId, 2> operands = {};
    /// Of an `if` whose `else` is being read.
    NodeId then = {};
  };

  NodeId add(Kind kind, StringRef token, ArrayRef<NodeId> operands = {},
             ArrayRef<NodeId> bodies = {});

  NodeId buildChains(ArrayRef<Parser::ChainContext *> chains,
                     ArrayRef<antlr4::Token *> operators);
  NodeId openChain(const Parser::ChainContext &chain);
  NodeId close(size_t outer, NodeId body, const antlr4::Token *otherwise);
  Link build(const Parser::LinkContext &link);
  Link build(const Parser::GuardContext &guard);
  Link build(const Parser::PrefixContext &prefix);
  NodeId build(const Parser::AtomContext &atom);

  NodeId buildWord(StringRef token, const Parser::ListContext *subscripts);
  NodeId build(const Parser::NameContext &name) {
    return buildWord(textOf(&name), name.subscripts);
  }
  NodeId buildVariable(const Parser::NameContext &name);
  NodeId buildTyped(NodeId word, const Parser::ExprContext &domain);
  void append(const Parser::BindersContext *binders,
              SmallVectorImpl<NodeId> &nodes);
  template <typename List>
  void append(const List *list, SmallVectorImpl<NodeId> &nodes) {
    if (list)
      for (const auto *item : list->items)
        nodes.push_back(build(*item));
  }
  NodeId build(const Parser::ValueContext &value);
  NodeId build(const Parser::ConditionContext &condition);

  NodeId build(const Parser::AssertionContext &assertion);
  NodeId build(const Parser::FormulaContext &formula);
  NodeId buildCore(const Parser::ClauseContext &clause);
  NodeId build(const Parser::PathContext &path);
  NodeId build(const Parser::PatternContext &pattern);
  NodeId build(const Parser::ItemContext &item);
  NodeId build(const Parser::ObjectContext &object);
  NodeId markWildcard(NodeId word);

  syntax::Tree &tree;
  Diagnostics &diagnostics;
  std::vector<Link> open;
};

/// Groups a row of operands and operators by their precedence.
class TreeBuilder::Grouping {
public:
  explicit Grouping(TreeBuilder &builder, bool isInPath = false)
      : builder(builder), isInPath(isInPath) {}

  /// The operand that follows becomes the last, after those given here.
  void addPrefix(Kind kind, StringRef token, unsigned precedence,
                 ArrayRef<NodeId> operands = {}) {
    waiting.push_back(
        {{kind, token, {operands.begin(), operands.end()}}, precedence});
  }
  void addInfix(NodeId left, StringRef token);
  NodeId finish(NodeId last) { return reduce(last, 0); }

private:
  NodeId reduce(NodeId last, unsigned precedence);

  TreeBuilder &builder;
  bool isInPath;
  SmallVector<std::pair<Link, unsigned>, 2> waiting;
};

} // namespace rtmpi::frontend

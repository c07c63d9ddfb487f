// Builds the syntax tree of statements, and of the assertions among them.

#pragma once

#include "Frontend/Pi/TreeBuilder.h"

namespace rtmpi::frontend {

struct StatementBuilder : TreeBuilder {
  using TreeBuilder::build;

  static Kind kindOf(StringRef token) {
    using enum syntax::Kind;
    static const llvm::StringMap<Kind> kinds{{"no", NoDeadlock},
                                             {"secret", Secret},
                                             {"equivalent", Equivalent},
                                             {"refines", Refines},
                                             {"true", True},
                                             {"false", False},
                                             {"diverges", Diverges},
                                             {"never", Never},
                                             {"possibly", Possibly},
                                             {"inevitably", Inevitably},
                                             {"forever", Forever},
                                             {"not", Not},
                                             {"always", Always},
                                             {"[", Box},
                                             {"<", Diamond},
                                             {"forall", ForAll},
                                             {"exists", Exists}};
    return kinds.lookup(token);
  }

  NodeId build(const Parser::StatementContext &statement) {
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

  NodeId build(const Parser::AssertionContext &assertion) {
    if (assertion.title->subscripts)
      diagnostics.error(startOf(textOf(assertion.title)),
                        "the name of an assertion takes no index");
    Nodes parts{add(Kind::Word, textOf(assertion.title))};
    if (const auto *subject = assertion.subject)
      parts.push_back(add(Kind::For, textOf(subject), {},
                          buildChains(subject->chains, subject->operators)));
    Nodes hidden;
    for (const auto *name : assertion.hidden)
      hidden.push_back(build(*name));
    if (!hidden.empty())
      parts.push_back(add(Kind::Hiding, tree[hidden.front()].token, hidden));
    if (assertion.depth)
      parts.push_back(
          add(Kind::Within, textOf(assertion.depth), build(*assertion.depth)));
    parts.push_back(build(*assertion.claimed));
    return add(Kind::Assertion, textOf(&assertion), parts);
  }

  NodeId build(const Parser::ClaimContext &claim) {
    if (claim.stated)
      return build(*claim.stated);
    Nodes operands, bodies;
    if (claim.kept)
      operands = {build(*claim.kept)};
    if (const auto &words = claim.relation; !words.empty())
      operands = {
          add(Kind::Word, span(textOf(words[0]), textOf(words.back())))};
    if (claim.other)
      bodies = {buildChains(claim.other->chains, claim.other->operators)};
    return add(kindOf(textOf(&claim)), textOf(&claim), operands, bodies);
  }

  NodeId build(const Parser::FormulaContext &formula) {
    return buildRow(formula.operators, [&](size_t i, Waiting &row) {
      const Parser::ClauseContext &clause = *formula.clauses[i];
      for (const auto *modality : clause.modalities) {
        Link link{kindOf(textOf(modality)), textOf(modality)};
        SmallVectorImpl<NodeId> &operands = link.operands;
        if (modality->route)
          operands.push_back(build(*modality->route));
        for (const auto *variable : modality->variables)
          operands.push_back(buildVariable(*variable));
        if (modality->domain)
          operands.back() = buildTyped(operands.back(), *modality->domain);
        // A quantifier reaches as far as it can.
        row.push_back(
            {link, modality->variables.empty() ? syntax::prefixPrecedence : 0});
      }
      if (clause.inner)
        return build(*clause.inner);
      StringRef word = textOf(clause.word);
      if (clause.left)
        return add(syntax::findInfix(word, /*isInPath=*/false).kind, word,
                   {build(*clause.left), build(*clause.right)});
      return clause.route ? add(kindOf(word), word, build(*clause.route))
                          : add(kindOf(word), word);
    });
  }

  NodeId build(const Parser::PathContext &path) {
    auto buildStep = [&](size_t i, Waiting &) {
      const Parser::StepContext &step = *path.steps[i];
      NodeId last = step.any     ? add(Kind::Any, textOf(step.any))
                    : step.inner ? build(*step.inner)
                                 : build(*step.action);
      for (const antlr4::Token *negation : llvm::reverse(step.negations))
        last = add(Kind::Not, textOf(negation), last);
      for (const antlr4::Token *star : step.stars)
        last = add(Kind::Star, textOf(star), last);
      return last;
    };
    return buildRow(path.operators, buildStep, /*isInPath=*/true);
  }

  /// Builds a channel or an object, which is either `written` or `captured`.
  template <typename Written>
  NodeId buildPlace(const Written *written,
                    const Parser::NameContext *captured) {
    if (!written)
      return add(Kind::Capture, tree[buildVariable(*captured)].token);
    NodeId word = build(*written);
    bool isBlank = tree[word].kind == Kind::Word && tree[word].token == "_" &&
                   tree.operands(word).empty();
    return isBlank ? add(Kind::Wildcard, tree[word].token) : word;
  }

  NodeId build(const Parser::PatternContext &pattern) {
    Nodes operands{buildPlace(pattern.channel, pattern.captured)};
    for (const auto *object : pattern.objects) {
      NodeId name = buildPlace(object->content, object->captured);
      operands.push_back(
          object->extruded ? add(Kind::Extruded, textOf(object), name) : name);
    }
    return add(pattern.send ? Kind::Sends : Kind::Receives, textOf(&pattern),
               operands);
  }

  NodeId build(const Parser::ItemContext &item) {
    return item.start->getType() == Parser::PROCESS && !item.subscripts
               ? add(Kind::Const, textOf(&item))
               : buildWord(textOf(&item), item.subscripts);
  }
};

} // namespace rtmpi::frontend

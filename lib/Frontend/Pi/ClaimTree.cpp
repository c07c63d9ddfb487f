// The part of `TreeBuilder` that builds assertions.

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include "Frontend/Pi/TreeBuilder.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using syntax::Kind;
using syntax::NodeId;

static Kind kindOf(StringRef token) {
  return llvm::StringSwitch<Kind>(token)
      .Case("equivalent", Kind::Equivalent)
      .Case("refines", Kind::Refines)
      .Case("true", Kind::True)
      .Case("false", Kind::False)
      .Case("diverges", Kind::Diverges)
      .Case("never", Kind::Never)
      .Case("possibly", Kind::Possibly)
      .Case("inevitably", Kind::Inevitably)
      .Case("forever", Kind::Forever)
      .Case("not", Kind::Not)
      .Case("always", Kind::Always)
      .Case("[", Kind::Box)
      .Case("<", Kind::Diamond)
      .Case("forall", Kind::ForAll)
      .Case("exists", Kind::Exists)
      .Case("=", Kind::Equal)
      .Default(Kind::Unequal);
}

NodeId TreeBuilder::build(const Parser::AssertionContext &assertion) {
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

NodeId TreeBuilder::build(const Parser::ClaimContext &claim) {
  StringRef token = textOf(&claim);
  if (claim.stated)
    return build(*claim.stated);
  if (claim.kept)
    return add(Kind::Secret, token, build(*claim.kept));
  if (!claim.other)
    return add(Kind::NoDeadlock, token);
  Nodes relation;
  if (!claim.relation.empty()) {
    const char *start = textOf(claim.relation.front()).begin();
    relation.push_back(
        add(Kind::Word,
            StringRef(start, textOf(claim.relation.back()).end() - start)));
  }
  return add(kindOf(token), token, relation,
             buildChains(claim.other->chains, claim.other->operators));
}

NodeId TreeBuilder::build(const Parser::FormulaContext &formula) {
  Grouping row(*this);
  NodeId last;
  for (size_t i = 0; i < formula.clauses.size(); ++i) {
    if (i != 0)
      row.addInfix(last, textOf(formula.operators[i - 1]));
    for (const auto *modality : formula.clauses[i]->modalities) {
      Nodes operands;
      if (modality->route)
        operands.push_back(build(*modality->route));
      for (const auto *variable : modality->variables)
        operands.push_back(buildVariable(*variable));
      if (modality->domain)
        operands.back() = buildTyped(operands.back(), *modality->domain);
      // A quantifier reaches as far as it can.
      row.addPrefix(kindOf(textOf(modality)), textOf(modality),
                    modality->variables.empty() ? syntax::prefixPrecedence : 0,
                    operands);
    }
    last = buildCore(*formula.clauses[i]);
  }
  return row.finish(last);
}

NodeId TreeBuilder::buildCore(const Parser::ClauseContext &clause) {
  if (clause.inner)
    return build(*clause.inner);
  Nodes operands;
  if (clause.route)
    operands = {build(*clause.route)};
  else if (clause.left)
    operands = {build(*clause.left), build(*clause.right)};
  return add(kindOf(textOf(clause.word)), textOf(clause.word), operands);
}

NodeId TreeBuilder::build(const Parser::PathContext &path) {
  Grouping row(*this, /*isInPath=*/true);
  NodeId last;
  for (size_t i = 0; i < path.steps.size(); ++i) {
    if (i != 0)
      row.addInfix(last, textOf(path.operators[i - 1]));
    const Parser::StepContext &step = *path.steps[i];
    if (step.any)
      last = add(Kind::Any, textOf(step.any));
    else
      last = step.inner ? build(*step.inner) : build(*step.action);
    for (const antlr4::Token *negation : llvm::reverse(step.negations))
      last = add(Kind::Not, textOf(negation), last);
    for (const antlr4::Token *star : step.stars)
      last = add(Kind::Star, textOf(star), last);
  }
  return row.finish(last);
}

NodeId TreeBuilder::markWildcard(NodeId word) {
  bool isBlank = tree[word].kind == Kind::Word && tree[word].token == "_" &&
                 tree.operands(word).empty();
  return isBlank ? add(Kind::Wildcard, tree[word].token) : word;
}

NodeId TreeBuilder::build(const Parser::PatternContext &pattern) {
  Nodes operands{
      pattern.channel
          ? markWildcard(build(*pattern.channel))
          : add(Kind::Capture, tree[buildVariable(*pattern.captured)].token)};
  for (const auto *object : pattern.objects)
    operands.push_back(build(*object));
  return add(pattern.send ? Kind::Sends : Kind::Receives, textOf(&pattern),
             operands);
}

NodeId TreeBuilder::build(const Parser::ItemContext &item) {
  return item.start->getType() == Parser::PROCESS && !item.subscripts
             ? add(Kind::Const, textOf(&item))
             : buildWord(textOf(&item), item.subscripts);
}

NodeId TreeBuilder::build(const Parser::ObjectContext &object) {
  NodeId name =
      object.content
          ? markWildcard(build(*object.content))
          : add(Kind::Capture, tree[buildVariable(*object.captured)].token);
  return object.extruded ? add(Kind::Extruded, textOf(&object), name) : name;
}

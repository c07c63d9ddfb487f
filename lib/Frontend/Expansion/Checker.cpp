// Statements, processes and expressions. ClaimChecks.cpp has the assertions.

#include "Frontend/Expansion/Checker.h"

#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using syntax::Kind;
using syntax::NodeId;

static bool isTest(Kind kind) {
  return kind >= Kind::Equal && kind <= Kind::Or;
}

void Checker::checkStatement(NodeId statement) {
  ArrayRef<NodeId> operands = tree.operands(statement);
  switch (tree[statement].kind) {
  case Kind::Define:
    for (NodeId index : tree.operands(operands[0]))
      bind(index, Binding::Variable, /*first=*/0);
    bind(operands.drop_front(), Binding::Parameter, /*first=*/0);
    [[fallthrough]];
  case Kind::Init:
    checkProcess(tree.bodies(statement).front());
    return scopes.popTo(0);
  case Kind::Declare:
    return checkSetOrValue(operands[1], /*isInBrackets=*/false);
  case Kind::Assertion:
    return checkAssertion(statement);
  default:
    return checkList(operands);
  }
}

void Checker::bind(ArrayRef<NodeId> binders, Binding binding, size_t first) {
  first = std::min(first, scopes.size());
  SmallVector<NodeId> words;
  for (NodeId binder : binders) {
    bool isTyped = tree[binder].kind == Kind::Typed;
    NodeId word = isTyped ? tree.operands(binder)[0] : binder;
    if (isTyped)
      checkSet(tree.operands(binder)[1]);
    if (tree[word].operandCount == 0)
      words.push_back(binder);
    else if (binding == Binding::Variable)
      error(word, "a variable takes no index");
    else
      checkList(word);
  }
  for (NodeId word : words) {
    Meaning &meaning =
        scopes.bind(unquote(tree[word].token), {binding, tree[word].loc()},
                    first, diagnostics);
    if (tree[word].kind == Kind::Typed)
      meaning.binding = Binding::Variable;
  }
}

void Checker::checkSet(NodeId id, bool isInBrackets) {
  Kind kind = tree[id].kind;
  if (kind == Kind::Const)
    return checkOperand(id);
  if (kind != Kind::Range && kind != Kind::Set)
    return error(id, "expected a set, such as '1..N' or '{a, b}'");
  for (NodeId operand : tree.operands(id))
    checkOperand(operand, {kind == Kind::Set ? Place::AnyValue : Place::Integer,
                           isInBrackets});
}

void Checker::checkSetOrValue(NodeId id, bool isInBrackets) {
  if (tree[id].kind == Kind::Range || tree[id].kind == Kind::Set)
    checkSet(id, isInBrackets);
  else
    checkOperand(id, {Place::AnyValue, isInBrackets});
}

void Checker::checkOperand(NodeId id, Place place) {
  const syntax::Node &node = tree[id];
  if (node.kind == Kind::Range || node.kind == Kind::Set || isTest(node.kind))
    return error(id, Twine("expected one name or value, but this is a ") +
                         (isTest(node.kind) ? "test" : "set"));
  for (NodeId operand : tree.operands(id))
    checkOperand(operand, node.kind == Kind::Word
                              ? Place{Place::AnyValue, /*isInBrackets=*/true}
                              : place.with(Place::Integer));
  if (node.kind == Kind::Word && node.operandCount == 0) {
    std::string spelling = unquote(node.token);
    std::string misfit = explainMisfit(spelling, node.token.front() == '"',
                                       scopes.lookUp(spelling).binding, place);
    if (!misfit.empty())
      error(id, misfit);
  }
  if (node.kind != Kind::Const || evaluator.hasConst(node.token) || isInTable ||
      builder.isExcused(node.token) || diagnostics.hasTooManyErrors(node.loc()))
    return;
  std::optional<std::string> meant =
      findNearest(node.token, evaluator.constNames());
  error(id, meant ? "unknown constant " + quoteExcerpt(node.token) +
                        "; did you mean " + quoteExcerpt(*meant) + "?"
                  : quoteExcerpt(node.token) +
                        " starts with a capital, so it needs a 'const'; a name "
                        "starts in lower case or is quoted");
}

void Checker::checkList(ArrayRef<NodeId> items) {
  for (NodeId item : items)
    if (tree[item].kind != Kind::Word)
      checkOperand(item);
    else
      for (NodeId subscript : tree.operands(item))
        checkSetOrValue(subscript, /*isInBrackets=*/true);
}

void Checker::checkCondition(NodeId id) {
  Kind kind = tree[id].kind;
  if (!isTest(kind))
    return error(id, "expected a test, such as 'x = y'");
  for (NodeId operand : tree.operands(id))
    if (kind >= Kind::Not)
      checkCondition(operand);
    else
      checkOperand(operand,
                   {kind <= Kind::Unequal ? Place::AnyName : Place::Integer});
}

void Checker::checkProcess(NodeId root) {
  size_t outer = scopes.size();
  SmallVector<std::pair<NodeId, size_t>> agenda{{root, outer}};
  while (!agenda.empty()) {
    auto [id, boundCount] = agenda.pop_back_val();
    scopes.popTo(boundCount);
    checkHead(id);
    for (NodeId body : llvm::reverse(tree.bodies(id)))
      agenda.emplace_back(body, scopes.size());
  }
  scopes.popTo(outer);
}

void Checker::checkHead(NodeId id) {
  ArrayRef<NodeId> operands = tree.operands(id);
  switch (tree[id].kind) {
  case Kind::Input:
    checkOperand(operands[0]);
    return bind(operands.drop_front(), Binding::Received);
  case Kind::Output:
    checkOperand(operands[0]);
    return checkList(operands.drop_front());
  case Kind::Restrict:
    return bind(operands, Binding::Private);
  case Kind::ParOver:
  case Kind::SumOver:
    return bind(operands, Binding::Variable);
  case Kind::If:
    return checkCondition(operands[0]);
  case Kind::Call:
    return checkCall(id);
  default:
    for (NodeId operand : operands)
      checkOperand(operand);
  }
}

void Checker::checkCall(NodeId call) {
  StringRef name = tree[call].token;
  ArrayRef<NodeId> indices = tree.operands(tree.operands(call).front());
  ArrayRef<NodeId> arguments = tree.operands(call).drop_front();
  for (NodeId index : indices)
    checkOperand(index, {Place::AnyValue, /*isInBrackets=*/true});
  checkList(arguments);

  auto isOneName = [&](NodeId item) {
    return tree[item].kind != Kind::Word || tree[item].operandCount == 0;
  };
  auto checkCount = [&](size_t wanted, SMLoc defined) {
    if (wanted != arguments.size() && llvm::all_of(arguments, isOneName))
      builder.reportArgumentCount(name, tree[call].loc(), arguments.size(),
                                  wanted, defined);
  };
  Values spelt;
  if (const Template *callee = catalogue.find(name, indices.size())) {
    if (llvm::all_of(callee->parametersIn(tree), isOneName))
      checkCount(callee->parametersIn(tree).size(), tree[callee->head].loc());
  } else if (indices.empty() && builder.isDefined(name)) {
    const pi::Definition &callee = builder.module[builder.find(name)];
    checkCount(callee.parameters.size(), callee.loc);
  } else if (indices.empty() ? !catalogue.findSpelt(name, spelt)
                             : !catalogue.hasInstancesWrittenOut(name)) {
    reportUnknown(name, indices.size(), arguments.size());
  }
}

void Checker::reportUnknown(StringRef callee, size_t indexCount,
                            size_t argumentCount) {
  if (builder.isExcused(callee))
    return;
  const Template *namesake = catalogue.findNamesake(callee);
  if (!namesake && !builder.isDefined(callee))
    return builder.reportUnknown(callee, argumentCount);
  size_t wanted = namesake ? tree[namesake->head].operandCount : 0;
  diagnostics.error(startOf(callee),
                    quoteExcerpt(callee) + " takes " + Twine(wanted) +
                        (wanted == 1 ? " index" : " indices") +
                        " in brackets, but is given " + Twine(indexCount));
  diagnostics.note(namesake ? tree[namesake->head].loc()
                            : builder.module[builder.find(callee)].loc,
                   quoteExcerpt(callee) + " is defined here");
}

// Checks a statement without expanding it, so that a slip is found also where
// nothing calls the definition or a test leaves the branch out. For assertions,
// it has the rules that their grammar leaves open.

#include "Frontend/Expansion/Expander.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr StringRef equivalences[] = {"bisim", "dpbranching-bisim",
                                      "branching-bisim", "weak-bisim",
                                      "weak-trace"};
constexpr StringRef preorders[] = {"weak-trace", "weak-failures",
                                   "failures-divergence"};

bool isTest(Kind kind) { return kind >= Kind::Equal && kind <= Kind::Or; }

struct Checker {
  /// The binders form one list with those in `scopes` from `first` on.
  void bind(ArrayRef<NodeId> binders, Binding binding,
            size_t first = SIZE_MAX) {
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

  void checkSet(NodeId id) {
    Kind kind = tree[id].kind;
    if (kind != Kind::Range && kind != Kind::Set && kind != Kind::Const)
      return error(id, "expected a set, such as '1..N' or '{a, b}'");
    checkSetOrValue(id, /*isInBrackets=*/false);
  }

  void checkSetOrValue(NodeId id, bool isInBrackets) {
    Kind kind = tree[id].kind;
    Place place{kind == Kind::Range ? Place::Integer : Place::AnyValue,
                isInBrackets};
    if (kind != Kind::Range && kind != Kind::Set)
      return checkOperand(id, place);
    for (NodeId operand : tree.operands(id))
      checkOperand(operand, place);
  }

  void checkOperand(NodeId id, Place place = {Place::AnyName}) {
    const syntax::Node &node = tree[id];
    if (node.kind == Kind::Range || node.kind == Kind::Set || isTest(node.kind))
      return error(id, Twine("expected one name or value, but this is a ") +
                           (isTest(node.kind) ? "test" : "set"));
    for (NodeId operand : tree.operands(id))
      checkOperand(operand, node.kind == Kind::Word
                                ? Place{Place::AnyValue, /*isInBrackets=*/true}
                                : Place{Place::Integer, place.isInBrackets});
    if (node.kind == Kind::Word && node.operandCount == 0) {
      std::string spelling = unquote(node.token);
      std::string misfit =
          explainMisfit(spelling, node.token.front() == '"',
                        scopes.lookUp(spelling).binding, place);
      if (!misfit.empty())
        error(id, misfit);
    }
    if (node.kind != Kind::Const || evaluator.consts.count(node.token) != 0 ||
        isInTable || builder.isExcused(node.token) ||
        diagnostics.hasTooManyErrors(node.loc()))
      return;
    std::vector<std::string> known;
    for (const auto &entry : evaluator.consts)
      known.push_back(entry.first.str());
    std::optional<std::string> meant = findNearest(node.token, known);
    error(id, meant
                  ? "unknown constant " + quoteExcerpt(node.token) +
                        "; did you mean " + quoteExcerpt(*meant) + "?"
                  : quoteExcerpt(node.token) +
                        " starts with a capital, so it needs a 'const'; a name "
                        "starts in lower case or is quoted");
  }

  void checkList(ArrayRef<NodeId> items) {
    for (NodeId item : items)
      if (tree[item].kind != Kind::Word)
        checkOperand(item);
      else
        for (NodeId subscript : tree.operands(item))
          checkSetOrValue(subscript, /*isInBrackets=*/true);
  }

  void checkCondition(NodeId id) {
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

  void checkTree(NodeId root) {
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

  /// Checks what comes before the bodies of a statement or a process.
  void checkHead(NodeId id) {
    ArrayRef<NodeId> operands = tree.operands(id);
    switch (tree[id].kind) {
    case Kind::Define:
      for (NodeId index : tree.operands(operands[0]))
        bind(index, Binding::Variable, /*first=*/0);
      return bind(operands.drop_front(), Binding::Parameter, /*first=*/0);
    case Kind::Declare:
      return checkSetOrValue(operands[1], /*isInBrackets=*/false);
    case Kind::Assertion:
      return checkAssertion(id);
    case Kind::Names:
    case Kind::Import:
    case Kind::Hiding:
      return checkList(operands);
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

  void checkCall(NodeId call) {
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
      catalogue.reportUnknown(name, indices.size(), arguments.size());
    }
  }

  void checkAssertion(NodeId assertion) {
    ArrayRef<NodeId> parts = tree.operands(assertion);
    std::string name = unquote(tree[parts.front()].token);
    if (auto [first, isNew] = assertions.try_emplace(name, parts.front());
        !isNew) {
      error(parts.front(), "duplicate assertion " + quoteExcerpt(name));
      diagnostics.note(tree[first->second].loc(), "the first one is here");
    }
    Kind claim = tree[parts.back()].kind;
    if (claim == Kind::ForAll &&
        tree[tree.operands(parts.back()).front()].kind != Kind::Typed)
      claim = tree[tree.operands(parts.back()).back()].kind;
    for (NodeId part : parts.drop_front().drop_back()) {
      if (tree[part].kind != Kind::Within) {
        checkTree(part);
        continue;
      }
      checkOperand(tree.operands(part).front(), {Place::Integer});
      if (claim != Kind::Never &&
          (claim < Kind::NoDeadlock || claim > Kind::Refines))
        error(part, "'within' applies only to 'no deadlock', 'secret', "
                    "'equivalent', 'refines' and 'never'");
    }
    checkClaim(parts.back());
  }

  void checkClaim(NodeId claim) {
    Kind kind = tree[claim].kind;
    ArrayRef<NodeId> operands = tree.operands(claim);
    if (kind == Kind::Secret)
      return checkList(operands);
    if (kind == Kind::ForAll && tree[operands.front()].kind == Kind::Word &&
        tree[operands.drop_back().back()].kind == Kind::Word)
      return checkFormula(operands.back());
    if (kind != Kind::Equivalent && kind != Kind::Refines)
      return checkFormula(claim);
    checkTree(tree.bodies(claim).front());
    bool isPreorder = kind == Kind::Refines;
    auto known = isPreorder ? ArrayRef<StringRef>(preorders) : equivalences;
    for (NodeId relation : operands)
      if (!llvm::is_contained(known, tree[relation].token))
        error(relation, Twine("unknown ") +
                            (isPreorder ? "preorder " : "equivalence ") +
                            quoteExcerpt(tree[relation].token) +
                            "; choose from " + llvm::join(known, ", "));
  }

  void checkFormula(NodeId id) {
    Kind kind = tree[id].kind;
    if (kind == Kind::Equal || kind == Kind::Unequal)
      return checkCondition(id);
    ArrayRef<NodeId> operands = tree.operands(id);
    size_t outer = scopes.size();
    if (kind == Kind::ForAll || kind == Kind::Exists) {
      if (tree[operands[0]].kind != Kind::Typed)
        error(id, "this quantifier needs one variable and a set, as in 'k : "
                  "1..N'; only a 'forall' at the head ranges over all names");
      bind(operands.drop_back(), Binding::Variable);
      operands = operands.take_back();
    } else if (kind >= Kind::Box && kind != Kind::Always) {
      checkPath(operands[0], kind == Kind::Inevitably ? "inevitably" : "");
      operands = operands.drop_front();
    }
    for (NodeId operand : operands)
      checkFormula(operand);
    scopes.popTo(outer);
  }

  void checkPath(NodeId id, StringRef singleActionOf = {}) {
    Kind kind = tree[id].kind;
    if (!singleActionOf.empty() &&
        (kind == Kind::Star || kind == Kind::Sequence))
      return error(id,
                   "'" + singleActionOf +
                       "' takes a single action: patterns joined by '+' and "
                       "'not'");
    for (NodeId operand : tree.operands(id)) {
      if (kind != Kind::Sends && kind != Kind::Receives) {
        checkPath(operand, kind == Kind::Not ? "not" : singleActionOf);
        continue;
      }
      if (tree[operand].kind == Kind::Extruded) {
        if (kind == Kind::Receives)
          error(operand, "'^' stands only before a name that is sent");
        operand = tree.operands(operand).front();
      }
      checkList(operand);
    }
  }

  void error(NodeId where, const Twine &message) {
    diagnostics.error(tree[where].loc(), message);
  }

  const Evaluator &evaluator;
  Catalogue &catalogue;
  ModuleBuilder &builder;
  bool isInTable;
  const syntax::Tree &tree = evaluator.tree;
  Diagnostics &diagnostics = builder.diagnostics;
  Scopes scopes = {};
  llvm::StringMap<NodeId> assertions = {};
};

} // namespace

void Expander::check(ArrayRef<NodeId> statements) {
  Checker checker{evaluator, catalogue, builder, isInTable};
  for (NodeId statement : statements)
    if (tree[statement].kind <= Kind::Assertion)
      checker.checkTree(statement);
    else
      checker.checkClaim(statement);
}

// Turns the syntax tree of one process, in any dialect, into a term, for given
// index values. No other code resolves names.
//
// Names come into scope from left to right, but a term is built after its body.
// So each term is *opened* on the way down, and *closed* around its children,
// without recursion. Only the forms that expand a body once for each value or
// outcome recurse: `par`, `sum`, `c(x : S)` and `if`.

#include "Frontend/Expansion/Expander.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::NameId;
using pi::TermId;
using pi::TermKind;

namespace {

struct BodyExpander {
  using Terms = SmallVector<TermId, 2>;
  /// A term that waits for its children. A sum or a composition has `later`
  /// operands after the one that is being built, and the scopes of its start.
  struct OpenTerm {
    pi::Term term;
    ArrayRef<NodeId> later = {};
    size_t scopeCount = 0;
  };
  /// A received name, and the values that it is compared with.
  struct Case {
    NameId binder;
    ValueSet values;
  };

  SmallVector<NameId, 2> bind(ArrayRef<NodeId> binders, Binding binding) {
    // All indices are computed before a name of the list can hide a variable.
    SmallVector<NameId, 2> names;
    for (NodeId binder : binders) {
      bool isTyped = tree[binder].kind == Kind::Typed;
      evaluator.forEachSpelling(
          isTyped ? tree.operands(binder)[0] : binder, [&](StringRef spelling) {
            names.push_back(module.binder(spelling, tree[binder].loc()));
            module.names[names.back()].isTyped = isTyped;
          });
    }
    size_t listStart = scopes.size();
    for (NameId name : names)
      scopes.bind(module[name].spelling, {binding, module[name].loc, name},
                  listStart, evaluator.diagnostics);
    return names;
  }

  /// Of an agent's several lists of parameters, a later one hides an earlier.
  SmallVector<NameId, 2> bindParameters(ArrayRef<NodeId> parameters) {
    if (parameters.empty() || tree[parameters.front()].kind != Kind::Names)
      return bind(parameters, Binding::Parameter);
    SmallVector<NameId, 2> names;
    for (NodeId list : parameters)
      names.append(bind(tree.operands(list), Binding::Parameter));
    return names;
  }

  NameId resolve(StringRef spelling, NodeId use) {
    Meaning meaning = evaluator.lookUp(spelling, use);
    if (meaning.value)
      return module.constant(meaning.value->spelling(), tree[use].loc());
    return meaning.name.isValid() ? meaning.name
                                  : module.constant(spelling, tree[use].loc());
  }

  SmallVector<NameId, 2> namesOf(ArrayRef<NodeId> list) {
    SmallVector<NameId, 2> names;
    for (NodeId item : list)
      if (tree[item].kind == Kind::Word)
        evaluator.forEachSpelling(item, [&](StringRef spelling) {
          names.push_back(resolve(spelling, item));
        });
      else
        names.push_back(
            evaluator.operandOf(item).nameIn(module, tree[item].loc()));
    return names;
  }

  NodeId bodyOf(NodeId id) const {
    return tree[id].bodyCount == 0 ? NodeId() : tree.bodies(id).front();
  }

  /// Gives a `0` at `owner` if `id` is invalid.
  TermId expand(NodeId id, NodeId owner = {}) {
    if (!id.isValid())
      return module.nil(tree[owner].loc());
    size_t outer = opened.size(), scopeCount = scopes.size();
    TermId term;
    while (id.isValid()) {
      NodeId last;
      for (term = {}; id.isValid();)
        id = enter(last = id, term);
      // A `0` that is left out is located at the prefix before it.
      if (!term.isValid())
        term = module.nil(tree[last].loc());
      while (!id.isValid() && opened.size() > outer)
        id = close(term);
    }
    scopes.popTo(scopeCount);
    return term;
  }

  pi::Term &open(TermKind kind, NodeId id) {
    pi::Term &term = opened.emplace_back().term;
    term.kind = kind;
    term.loc = tree[id].loc();
    return term;
  }

  /// Gives `term` to the innermost open term. Returns the next operand of that
  /// one, or else closes it into `term`.
  NodeId close(TermId &term) {
    auto &[parent, later, scopeCount] = opened.back();
    if (parent.kind == TermKind::Sum || parent.kind == TermKind::Parallel) {
      addOperand(parent.kind, term, parent.children);
      scopes.popTo(scopeCount);
      if (!later.empty())
        return std::exchange(later, later.drop_front()).front();
      term = join(parent.kind, parent.children, parent.loc);
    } else {
      parent.children.push_back(term);
      term = module.terms.add(std::move(parent));
    }
    opened.pop_back();
    return {};
  }

  /// Opens a term and gives its first body, or else builds all the rest into
  /// `term`.
  NodeId enter(NodeId id, TermId &term) {
    evaluator.spend(1, id);
    const syntax::Node &node = tree[id];
    SmallVector<Case, 0> cases;
    switch (node.kind) {
    case Kind::Tau:
    case Kind::Replicate:
      open(node.kind == Kind::Tau ? TermKind::Tau : TermKind::Replicate, id);
      return bodyOf(id);
    case Kind::Restrict:
      if (auto names = bind(tree.operands(id), Binding::Private);
          !names.empty())
        open(TermKind::Restrict, id).names = std::move(names);
      return bodyOf(id);
    case Kind::Input:
      if (isProcess && node.bodyCount == 0 && isProcess(unquote(node.token)) &&
          node.height < 2)
        break;
      [[fallthrough]];
    case Kind::Output:
      openAction(id, cases);
      if (cases.empty())
        return bodyOf(id);
      term = expandCases(id, cases);
      return {};
    case Kind::Match:
    case Kind::Mismatch:
      return enterMatch(id);
    case Kind::If:
      return enterIf(id, term);
    case Kind::Sum:
    case Kind::Parallel:
      open(node.kind == Kind::Sum ? TermKind::Sum : TermKind::Parallel, id);
      opened.back().later = tree.bodies(id).drop_front();
      opened.back().scopeCount = scopes.size();
      return bodyOf(id);
    case Kind::ParOver:
    case Kind::SumOver:
      term = expandCopies(id);
      return {};
    case Kind::Call:
      break;
    default:
      return {};
    }
    term = expandCall(id);
    return {};
  }

  void openAction(NodeId id, SmallVectorImpl<Case> &cases) {
    ArrayRef<NodeId> operands = tree.operands(id), objects = operands.slice(1);
    bool isInput = tree[id].kind == Kind::Input;
    NameId channel = resolve(evaluator.spellingOf(operands[0]), id);
    // The sets lie outside the scope of the names.
    for (NodeId object : objects)
      if (tree[object].kind == Kind::Typed) {
        Case each{{}, evaluator.setOf(tree.operands(object)[1])};
        evaluator.forEachSpelling(tree.operands(object)[0],
                                  [&](StringRef) { cases.push_back(each); });
      }
    SmallVector<NameId, 2> names =
        isInput ? bind(objects, Binding::Received) : namesOf(objects);
    if (Case *next = cases.begin(); !cases.empty())
      for (NameId name : names)
        if (module[name].isTyped)
          (next++)->binder = name;
    pi::Term &prefix = open(isInput ? TermKind::Input : TermKind::Output, id);
    prefix.channel = channel;
    prefix.names = std::move(names);
  }

  /// A match of two constants that are written out is part of the calculus, and
  /// stays. One of computed values is decided.
  NodeId enterMatch(NodeId id) {
    ArrayRef<NodeId> sides = tree.operands(id);
    Evaluator::Operand left = evaluator.operandOf(sides[0]);
    Evaluator::Operand right = evaluator.operandOf(sides[1]);
    auto isWrittenOut = [&](NodeId side, const Value &value) {
      return tree[side].kind == Kind::Word &&
             unquote(tree[side].token) == value.spelling();
    };
    bool wantsEqual = tree[id].kind == Kind::Match;
    if (!left.binder.isValid() && !right.binder.isValid() &&
        !(isWrittenOut(sides[0], left.value) &&
          isWrittenOut(sides[1], right.value)))
      return (left.value == right.value) == wantsEqual ? bodyOf(id) : NodeId();
    open(wantsEqual ? TermKind::Match : TermKind::Mismatch, id).names = {
        left.nameIn(module, tree[sides[0]].loc()),
        right.nameIn(module, tree[sides[1]].loc())};
    return bodyOf(id);
  }

  TermId expandCall(NodeId id) {
    NodeId callee = tree.operands(id).front();
    Values indices;
    for (NodeId index : tree.operands(callee))
      indices.push_back(evaluator.valueOf(index, /*isInBrackets=*/true));
    SmallVector<NameId, 2> arguments = namesOf(tree.operands(id).drop_front());
    TermId call = module.call({}, arguments, tree[id].loc());
    builder.calls.push_back(
        {tree[callee].token, static_cast<uint32_t>(arguments.size()),
         &module == &builder.module ? call : TermId(),
         indices.empty() ? pi::DefinitionId()
                         : catalogue.findInstance(callee, std::move(indices)),
         catalogue.current});
    return call;
  }

  /// `operand` is the latest term, so it can be taken back.
  void addOperand(TermKind group, TermId operand, Terms &operands) {
    const pi::Term &term = module[operand];
    if (evaluator.isPlain || (term.kind != TermKind::Nil && term.kind != group))
      return operands.push_back(operand);
    llvm::append_range(operands, term.children);
    module.terms.resize(operand.index());
  }

  /// The result is located at its first operand, or else at `loc`.
  TermId join(TermKind group, const Terms &operands, SMLoc loc) {
    if (!operands.empty())
      loc = module[operands.front()].loc;
    return group == TermKind::Sum ? module.sum(operands, loc)
                                  : module.parallel(operands, loc);
  }

  llvm::SaveAndRestore<unsigned> nest(NodeId id) {
    constexpr unsigned mostNestedBranches = 1000;
    if (depth == mostNestedBranches)
      evaluator.fail(id, "more than " + Twine(mostNestedBranches) +
                             " tests, sets and copies lie inside each other "
                             "here; move some to a definition of their own");
    return {depth, depth + 1};
  }

  TermId expandCopies(NodeId id) {
    auto level = nest(id);
    NodeId typed = tree.operands(id).front();
    ValueSet set = evaluator.setOf(tree.operands(typed)[1]);
    evaluator.spend(set.size(), id);
    TermKind group =
        tree[id].kind == Kind::SumOver ? TermKind::Sum : TermKind::Parallel;
    Terms copies;
    scopes.forEachValue(unquote(tree[typed].token), set, [&](const Value &) {
      addOperand(group, expand(bodyOf(id)), copies);
    });
    return join(group, copies, tree[id].loc());
  }

  void addGuarded(TermKind test, NameId left, NameId right, TermId body,
                  NodeId where, Terms &summands) {
    SMLoc loc = tree[where].loc();
    if (module[body].kind != TermKind::Nil)
      body = test == TermKind::Match ? module.match(left, right, body, loc)
                                     : module.mismatch(left, right, body, loc);
    addOperand(TermKind::Sum, body, summands);
  }

  TermId expandCases(NodeId input, ArrayRef<Case> cases) {
    if (cases.empty())
      return expand(bodyOf(input), input);
    auto level = nest(input);
    const Case &first = cases.front();
    evaluator.spend(first.values.size(), input);
    std::string variable = module[first.binder].spelling;
    Terms summands;
    scopes.forEachValue(variable, first.values, [&](const Value &value) {
      NameId constant = module.constant(value.spelling(), tree[input].loc());
      addGuarded(TermKind::Match, first.binder, constant,
                 expandCases(input, cases.drop_front()), input, summands);
    });
    return join(TermKind::Sum, summands, tree[input].loc());
  }

  NodeId enterIf(NodeId id, TermId &term) {
    Evaluator::Decisions graph(2);
    for (size_t branch = 0; branch < tree[id].bodyCount; ++branch)
      graph[branch].body = tree.bodies(id)[branch];
    size_t start = evaluator.decide(tree.operands(id)[0], 0, 1, graph, module);
    if (start < 2)
      return graph[start].body;
    term = expandDecision(id, graph, start);
    return {};
  }

  TermId expandDecision(NodeId id, const Evaluator::Decisions &graph,
                        size_t at) {
    for (evaluator.spend(1, id); graph[at].isDetour; at = graph[at].ifEqual)
      evaluator.spend(1, id);
    const Evaluator::Decision &decision = graph[at];
    if (!decision.left.isValid())
      return expand(decision.body, id);
    auto level = nest(id);
    Terms summands;
    for (auto [test, next] : {std::pair(TermKind::Match, decision.ifEqual),
                              {TermKind::Mismatch, decision.ifUnequal}})
      addGuarded(test, decision.left, decision.right,
                 expandDecision(id, graph, next), id, summands);
    return join(TermKind::Sum, summands, tree[id].loc());
  }

  pi::Module &module;
  Evaluator &evaluator;
  Catalogue &catalogue;
  ModuleBuilder &builder;
  llvm::function_ref<bool(StringRef)> isProcess;
  const syntax::Tree &tree = evaluator.tree;
  Scopes &scopes = evaluator.scopes;
  std::vector<OpenTerm> opened = {};
  unsigned depth = 0;
};

} // namespace

TermId Expander::expandBody(pi::Module &module, NodeId statement,
                            bool isPlain) {
  llvm::SaveAndRestore<bool> plainness(evaluator.isPlain, isPlain);
  BodyExpander expander{module, evaluator, catalogue, builder, isProcess};
  if (tree[statement].kind == Kind::Define)
    module.definitions[catalogue.current].parameters =
        expander.bindParameters(tree.operands(statement).drop_front());
  return expander.expand(tree.bodies(statement).front());
}

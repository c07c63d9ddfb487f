// The part of `Expander` that expands assertions. Their processes are added to
// the open module, so they share its instances, and are then cut out of it.

#include "Frontend/Expansion/Expander.h"

#include "IR/Pi/PiCopy.h"
#include "IR/Pi/PiRecursion.h"
#include "IR/Verifier.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::frontend;
using claim::Assertion;
using claim::Item;

/// A node or an item is much larger than a term, and costs more to check.
static constexpr uint64_t stepsPerPart = 16;

static claim::Kind imageOf(Kind kind, bool isInPath) {
  using enum claim::Kind;
  static const std::map<Kind, claim::Kind> images{
      {Kind::True, True},         {Kind::False, False},
      {Kind::Diverges, Diverges}, {Kind::Equal, Equal},
      {Kind::Unequal, Unequal},   {Kind::Not, Not},
      {Kind::And, And},           {Kind::Or, Or},
      {Kind::ForAll, And},        {Kind::Exists, Or},
      {Kind::Implies, Implies},   {Kind::Box, Box},
      {Kind::Diamond, Diamond},   {Kind::Always, Always},
      {Kind::Never, Never},       {Kind::Possibly, Possibly},
      {Kind::Forever, Forever},   {Kind::Inevitably, Inevitably},
      {Kind::Receives, Receives}, {Kind::Sends, Sends},
      {Kind::Any, Any},           {Kind::Choice, Choice},
      {Kind::Sequence, Sequence}, {Kind::Star, Star}};
  return isInPath && kind == Kind::Not ? Except : images.at(kind);
}

namespace {

/// This recurses on operands, whose height the reader bounds.
/// In `scopes`, the number of a variable stands where that of a binder would.
struct FormulaExpander {
  claim::VariableId bind(NodeId word, size_t listStart) {
    claim::VariableId id = formula.variables.add(unquote(tree[word].token));
    firstBinders.try_emplace(formula.variables[id], tree[word].loc());
    scopes.bind(formula.variables[id],
                {Binding::Captured, tree[word].loc(), pi::NameId(id.index())},
                listStart, evaluator.diagnostics);
    return id;
  }

  Item resolve(StringRef spelling, NodeId word) {
    evaluator.spend(stepsPerPart, word);
    Meaning meaning = scopes.lookUp(spelling);
    if (meaning.name.isValid())
      return {Item::Variable, {}, claim::VariableId(meaning.name.index())};
    if (meaning.value)
      return {Item::Constant, {meaning.value->spelling()}};
    SMLoc binder = firstBinders.lookup(spelling), use = tree[word].loc();
    if (binder.isValid() && binder.getPointer() < use.getPointer() &&
        warned.insert(use)) {
      evaluator.diagnostics.warning(use, quoteExcerpt(spelling) +
                                             " is a constant here");
      evaluator.diagnostics.note(
          binder, "this capture lasts only for the rest of its sequence");
    }
    return {Item::Constant, {spelling.str()}};
  }

  std::vector<Item> itemsOf(NodeId id, size_t listStart) {
    std::vector<Item> items;
    if (tree[id].kind == Kind::Extruded) {
      items = itemsOf(tree.operands(id).front(), listStart);
      for (Item &item : items)
        item.mustBeExtruded = true;
    } else if (tree[id].kind == Kind::Word) {
      evaluator.forEachSpelling(
          id, [&](StringRef word) { items.push_back(resolve(word, id)); });
    } else if (tree[id].kind == Kind::Capture) {
      items.push_back({Item::Capture, {}, bind(id, listStart)});
    } else if (tree[id].kind == Kind::Wildcard) {
      items.emplace_back();
    } else {
      items.push_back({Item::Constant, {evaluator.valueOf(id).spelling()}});
    }
    return items;
  }

  std::vector<Item> expandPattern(ArrayRef<NodeId> operands) {
    size_t listStart = scopes.size();
    std::vector<Item> items = itemsOf(operands.front(), listStart);
    if (items.size() != 1) {
      Item channels{Item::Constant};
      for (const Item &item : items) {
        if (item.kind != Item::Constant)
          evaluator.fail(operands.front(),
                         "a range of channels cannot hold a variable");
        channels.constants.append(item.constants);
      }
      items = {channels};
    }
    for (NodeId object : operands.drop_front())
      llvm::append_range(items, itemsOf(object, listStart));
    return items;
  }

  void addCopies(NodeId quantifier, claim::Node &node) {
    ArrayRef<NodeId> typed = tree.operands(tree.operands(quantifier).front());
    scopes.forEachValue(unquote(tree[typed[0]].token),
                        evaluator.setOf(typed[1]), [&](const Value &) {
                          node.operands.push_back(
                              expand(tree.operands(quantifier).back()));
                        });
    if (node.operands.empty())
      node.kind = node.kind == claim::Kind::And ? claim::Kind::True
                                                : claim::Kind::False;
  }

  void addSteps(NodeId path, claim::Node &sequence) {
    if (tree[path].kind != Kind::Sequence)
      return sequence.operands.push_back(expand(path, /*isInPath=*/true));
    for (NodeId operand : tree.operands(path))
      addSteps(operand, sequence);
  }

  /// Only a pattern and a sequence leave their captures in scope.
  claim::NodeId expand(NodeId id, bool isInPath = false) {
    evaluator.spend(stepsPerPart + tree[id].operandCount, id);
    Kind kind = tree[id].kind;
    ArrayRef<NodeId> operands = tree.operands(id);
    claim::Node node{.kind = imageOf(kind, isInPath), .loc = tree[id].loc()};
    size_t outer = scopes.size();
    if (kind == Kind::Receives || kind == Kind::Sends) {
      node.items = expandPattern(operands);
    } else if (kind == Kind::Sequence) {
      addSteps(id, node);
    } else if (kind == Kind::Equal || kind == Kind::Unequal) {
      for (NodeId side : operands)
        llvm::append_range(node.items, itemsOf(side, outer));
      if (node.items.size() != 2)
        evaluator.fail(id, "each side of a comparison is one name, not a set");
    } else if (kind == Kind::ForAll || kind == Kind::Exists) {
      addCopies(id, node);
      if (node.operands.size() == 1)
        return node.operands.front();
    } else if (kind == Kind::Box || kind == Kind::Diamond) {
      node.operands = {expand(operands[0], /*isInPath=*/true),
                       expand(operands[1])};
      scopes.popTo(outer);
    } else {
      isInPath |= kind >= Kind::Never && kind <= Kind::Forever;
      for (NodeId operand : operands) {
        node.operands.push_back(expand(operand, isInPath));
        scopes.popTo(outer);
      }
    }
    return formula.nodes.add(std::move(node));
  }

  claim::Formula expandWhole(NodeId id) {
    if (ArrayRef<NodeId> operands = tree.operands(id);
        tree[id].kind == Kind::ForAll && tree[operands[0]].kind == Kind::Word) {
      for (NodeId word : operands.drop_back())
        bind(word, /*listStart=*/0);
      formula.quantifiedCount = operands.size() - 1;
      id = operands.back();
    }
    formula.root = expand(id);
    scopes.popTo(0);
    return std::move(formula);
  }

  Evaluator &evaluator;
  const syntax::Tree &tree = evaluator.tree;
  Scopes &scopes = evaluator.scopes;
  claim::Formula formula = {};
  llvm::StringMap<SMLoc> firstBinders = {};
  SeenPlaces warned = {};
};

} // namespace

pi::Module Expander::expandProcess(NodeId owner) {
  pi::Module &module = builder.module;
  // Pruning keeps a constant that nothing mentions, so the old process stays.
  if (module.init.isValid())
    module.definitions[module.declare("")].body = module.init;
  builder.calls.clear();
  catalogue.current = {};
  module.init = expandBody(module, owner, /*isPlain=*/false);
  makeInstances();
  catalogue.current = {};
  if (!hasErrors())
    builder.resolveCalls();
  if (hasErrors())
    throw Refusal();
  pi::Module process = pi::prune(module);
  pi::replaceSelfCallsByReplication(process);
  if (!verify(process, diagnostics))
    throw Refusal();
  return process;
}

void Expander::expandPart(NodeId part, Assertion &assertion) {
  ArrayRef<NodeId> operands = tree.operands(part);
  Kind kind = tree[part].kind;
  if (kind == Kind::Word) {
    assertion.name = unquote(tree[part].token);
  } else if (kind == Kind::For) {
    assertion.subject = expandProcess(part);
  } else if (kind == Kind::Hiding) {
    for (NodeId word : operands)
      evaluator.forEachSpelling(word, [&](StringRef spelling) {
        assertion.hidden.push_back(spellLabelName(spelling));
        assertion.hiddenLocs.push_back(tree[word].loc());
      });
  } else if (kind == Kind::Within) {
    int64_t depth = evaluator.integerOf(operands[0]);
    if (depth < 0 || depth > UINT_MAX)
      evaluator.fail(part, "'within' takes a number from 0 to " +
                               Twine(UINT_MAX) + ", not " + Twine(depth));
    assertion.depth = depth;
  } else if (kind == Kind::NoDeadlock) {
    assertion.kind = Assertion::NoDeadlock;
    assertion.formula = claim::Formula::noDeadlock(tree[part].loc());
  } else if (kind == Kind::Secret) {
    assertion.kind = Assertion::Secret;
    assertion.secretLoc = tree[operands[0]].loc();
    evaluator.forEachSpelling(operands[0], [&](StringRef spelling) {
      assertion.secretNames.push_back(spelling.str());
    });
  } else if (kind == Kind::Equivalent || kind == Kind::Refines) {
    bool refines = kind == Kind::Refines;
    assertion.kind = refines ? Assertion::Refines : Assertion::Equivalent;
    assertion.other = expandProcess(part);
    StringRef usual = refines ? "weak-trace" : "branching-bisim";
    assertion.relation = operands.empty() ? usual : tree[operands[0]].token;
  } else {
    assertion.formula = FormulaExpander{evaluator}.expandWhole(part);
  }
}

bool Expander::expandClaims(ArrayRef<NodeId> claims,
                            std::vector<Assertion> &assertions) {
  evaluator.work = 0;
  for (NodeId id : claims) {
    Assertion &assertion = assertions.emplace_back();
    assertion.name = "claim";
    assertion.loc = tree[id].loc();
    bool isLone = tree[id].kind != Kind::Assertion;
    assertion.isRefutation = !isLone && tree[id].token == "refute";
    if (isLone && !attempt(diagnostics, [&] { check(id); }))
      return false;
    if (!attempt(diagnostics, [&] {
          for (NodeId part : isLone ? ArrayRef<NodeId>(id) : tree.operands(id))
            expandPart(part, assertion);
        })) {
      builder.noteCallsLeadingTo(catalogue.current);
      return false;
    }
  }
  return true;
}

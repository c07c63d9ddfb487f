// Expands the formula of an assertion. These functions recurse on operands,
// whose height the reader bounds.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/TokenText.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::frontend;
using claim::Item;
using syntax::Kind;
using syntax::NodeId;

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
    ValueSet set = evaluator.setOf(typed[1]);
    for (uint64_t position = 0; position < set.size(); ++position) {
      Value value = set[position];
      scopes.push(unquote(tree[typed[0]].token),
                  {.binding = Binding::Variable, .value = &value});
      node.operands.push_back(expand(tree.operands(quantifier).back()));
      scopes.popTo(scopes.size() - 1);
    }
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

  Evaluator &evaluator;
  const syntax::Tree &tree = evaluator.tree;
  Scopes &scopes = evaluator.scopes;
  claim::Formula formula = {};
  llvm::StringMap<SMLoc> firstBinders = {};
  SeenPlaces warned = {};
};

} // namespace

claim::Formula Expander::expandFormula(NodeId id) {
  FormulaExpander expander{evaluator};
  if (ArrayRef<NodeId> operands = tree.operands(id);
      tree[id].kind == Kind::ForAll && tree[operands[0]].kind == Kind::Word) {
    for (NodeId word : operands.drop_back())
      expander.bind(word, /*listStart=*/0);
    expander.formula.quantifiedCount = operands.size() - 1;
    id = operands.back();
  }
  expander.formula.root = expander.expand(id);
  evaluator.scopes.popTo(0);
  return std::move(expander.formula);
}

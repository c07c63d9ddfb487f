#include "Unit/Support/RandomFormula.h"

#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

using claim::Item;
using claim::Kind;
using claim::NodeId;
/// The variables that are known at some place.
using Known = std::vector<claim::VariableId>;

class FormulaGenerator {
public:
  FormulaGenerator(Random &random, const Vocabulary &vocabulary)
      : random(random), vocabulary(vocabulary) {}

  claim::Formula whole(std::optional<Kind> root) {
    Known known;
    result.quantifiedCount = random.pick<unsigned>({0, 0, 0, 0, 1, 1, 1, 2});
    while (known.size() < result.quantifiedCount)
      declare(known);
    unsigned depth = random.between(1, 3);
    result.root = formula(root ? *root : anyKind(depth), known, depth);
    return std::move(result);
  }

private:
  claim::VariableId declare(Known &known) {
    return known.emplace_back(
        result.variables.add("v" + std::to_string(result.variables.size())));
  }

  Item usedName(const Known &known) {
    if (!known.empty() && random.percent(75))
      return {.kind = Item::Variable, .variable = random.pick(known)};
    return {Item::Constant, {random.pick(vocabulary.constants)}};
  }

  Item item(Known &known, const std::string &hint, unsigned hintChance) {
    if (!hint.empty() && random.percent(hintChance))
      return {Item::Constant, {hint}};
    if (random.percent(known.empty() ? 12 : 50))
      return usedName(known);
    if (known.size() < 3 && random.percent(55))
      return {.kind = Item::Capture, .variable = declare(known)};
    return {};
  }

  NodeId pattern(Known &known) {
    trace::Event shape{
        random.pick<ActionKind>({ActionKind::Input, ActionKind::Output})};
    shape.objects.resize(random.below(3));
    if (!vocabulary.actions.empty() && random.percent(92))
      shape = random.pick(vocabulary.actions);
    bool sends = shape.kind == ActionKind::Output;
    std::vector<Item> items = {item(known, shape.channel, 65)};
    if (items[0].kind == Item::Constant && random.percent(10))
      items[0].constants.push_back(random.pick(vocabulary.constants));
    for (const trace::Object &object : shape.objects)
      items.emplace_back(item(known, object.name, 20)).mustBeExtruded =
          sends && random.percent(object.isExtruded ? 40 : 8);
    return result.nodes.add({sends ? Kind::Sends : Kind::Receives, {}, items});
  }

  /// These two take a copy, since what they capture is not known after them.
  NodeId localAction(Known known, unsigned depth) {
    return action(known, depth);
  }
  NodeId localPath(Known known, unsigned depth) { return path(known, depth); }

  NodeId action(Known &known, unsigned depth) {
    unsigned choice = random.below(100);
    if (choice < 15)
      return result.nodes.add({Kind::Any});
    if (choice < 30 && depth > 0)
      return result.nodes.add({Kind::Except, {localAction(known, depth - 1)}});
    if (choice < 40 && depth > 0)
      return result.nodes.add(
          {Kind::Choice,
           {localAction(known, depth - 1), localAction(known, depth - 1)}});
    return pattern(known);
  }

  NodeId path(Known &known, unsigned depth) {
    unsigned choice = random.below(100);
    if (depth == 0 || choice < 35)
      return action(known, 2);
    if (choice < 45)
      return rounds(known);
    if (choice < 58)
      return result.nodes.add({Kind::Star, {localPath(known, depth - 1)}});
    if (choice < 68)
      return result.nodes.add(
          {Kind::Choice,
           {localPath(known, depth - 1), localPath(known, depth - 1)}});
    claim::Node sequence{Kind::Sequence};
    for (unsigned count = random.between(2, 3); count > 0; --count)
      sequence.operands.push_back(
          random.percent(55) ? action(known, 2) : localPath(known, depth - 1));
    return result.nodes.add(sequence);
  }

  /// `(A . B*)*`, where `B` may use what `A` is about to capture anew.
  NodeId rounds(Known known) {
    NodeId first = pattern(known);
    NodeId rest = result.nodes.add({Kind::Star, {localAction(known, 1)}});
    NodeId round = result.nodes.add({Kind::Sequence, {first, rest}});
    return result.nodes.add({Kind::Star, {round}});
  }

  Kind anyKind(unsigned depth) {
    using enum Kind;
    if (depth == 0)
      return random.pick<Kind>({True, False, False, Diverges, Equal, Unequal,
                                Never, Possibly, Inevitably, Forever});
    return random.pick<Kind>({Not, And, Or, Implies, Box, Box, Box, Diamond,
                              Diamond, Always, Always, Never, Possibly,
                              Inevitably, Forever});
  }

  NodeId formula(Kind kind, Known known, unsigned depth) {
    claim::Node node{kind};
    unsigned formulaCount = 0;
    if (kind == Kind::Equal || kind == Kind::Unequal)
      node.items = {usedName(known), usedName(known)};
    if (kind == Kind::Inevitably)
      node.operands.push_back(action(known, 2));
    else if (kind >= Kind::Box && kind != Kind::Always)
      node.operands.push_back(path(known, 2));
    if (kind == Kind::And || kind == Kind::Or)
      formulaCount = random.pick<unsigned>({0, 1, 2, 2, 2, 2, 2, 3});
    else if (kind >= Kind::Not && kind <= Kind::Always)
      formulaCount = kind == Kind::Implies ? 2 : 1;
    for (; formulaCount > 0; --formulaCount)
      node.operands.push_back(formula(anyKind(depth - 1), known, depth - 1));
    return result.nodes.add(node);
  }

  Random &random;
  const Vocabulary &vocabulary;
  claim::Formula result;
};

} // namespace

claim::Formula randomFormula(Random &random, const Vocabulary &vocabulary,
                             std::optional<Kind> root) {
  return FormulaGenerator(random, vocabulary).whole(root);
}

claim::Formula noDeadlock() {
  claim::Formula formula;
  NodeId stuck = formula.nodes.add({Kind::Stuck});
  NodeId live = formula.nodes.add({Kind::Not, {stuck}});
  formula.root = formula.nodes.add({Kind::Always, {live}});
  return formula;
}

std::string outline(const claim::Formula &formula, NodeId part) {
  static constexpr std::array words = {
      "true",   "false", "diverges", "stuck",      "equal",    "unequal",
      "not",    "and",   "or",       "implies",    "box",      "diamond",
      "always", "never", "possibly", "inevitably", "forever",  "receives",
      "sends",  "any",   "except",   "choice",     "sequence", "star"};
  const claim::Node &node = formula[part];
  std::vector<std::string> parts;
  for (NodeId operand : node.operands)
    parts.push_back(outline(formula, operand));
  for (const Item &item : node.items)
    parts.push_back(concat(
        {item.mustBeExtruded ? "^" : "", item.kind == Item::Capture ? "?" : "",
         item.kind == Item::Wildcard ? "_" : llvm::join(item.constants, "|"),
         item.variable.isValid() ? formula.variables[item.variable] : ""}));
  return concat({words.at(static_cast<size_t>(node.kind)), "(",
                 llvm::join(parts, ", "), ")"});
}

} // namespace rtmpi::test

// Puts the actions and the formulas of witnesses in words.

#include "Equivalence/Witness/Presenter.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

std::string Presenter::spell(uint32_t name) const {
  const sem::Universe &universe = systems[0]->universe;
  std::string spelling = universe.numberedSpelling(sem::Name::free(name));
  while (universe.findConstant(spelling))
    spelling += '\'';
  return spelling;
}

trace::Event WitnessAction::event() const {
  trace::Event plain{kind, names.empty() ? "" : names.front().spelling};
  for (size_t i = 1; i < names.size(); ++i)
    plain.objects.push_back({names[i].spelling, names[i].isExtruded});
  return plain;
}

WitnessAction Presenter::present(unsigned side,
                                 const ConcreteStep &step) const {
  const StoredAction &taken = step.action;
  WitnessAction action{taken.kind, {}, "tau", {}};
  if (texts) {
    if (!taken.isSilent()) {
      action.text = (*texts)[lts::LabelId(taken.names[0].name.index())];
      action.names.push_back({action.text});
    }
    return action;
  }

  const sem::System &system = *systems[side];
  for (auto [name, isExtruded] : taken.names)
    action.names.push_back({name.isFixed()
                                ? system.universe.constantSpelling(name).str()
                                : spell(name.index()),
                            name.isFixed(), isExtruded});
  if (!taken.isSilent())
    action.text = trace::spellWith(spellPiName, action.event());
  action.loc = system.locate({taken.view(), {}, step.edge->origin});
  return action;
}

using Kind = FormulaNode::Kind;

static constexpr size_t longestInlinePart = 60;

namespace {

struct FormulaPrinter {
  std::vector<std::string> run() {
    IndexVector<FormulaId, bool> isUsed(formula.nodes.size());
    isUsed[formula.root] = true;
    for (size_t i = formula.nodes.size(); i-- > 0;)
      if (isUsed[FormulaId(i)])
        for (FormulaId each : formula.nodes[FormulaId(i)].operands)
          isUsed[each] = true;
    for (FormulaId id : formula.nodes.ids())
      if (isUsed[id])
        texts[id] = textOf(formula.nodes[id]);

    std::vector<std::string> lines{texts[formula.root]};
    for (FormulaId id : llvm::reverse(named))
      lines.push_back("F" + std::to_string(numbers[id]) + " = " + texts[id]);
    return lines;
  }

  std::string textOf(const FormulaNode &node) {
    std::string text;
    switch (node.kind) {
    case Kind::And:
      // A bare `not` could be taken to cover the parts after it.
      for (FormulaId each : node.operands)
        text += (text.empty() ? "" : " and ") +
                operand(each, each != node.operands.back() &&
                                  formula.nodes[each].kind == Kind::Not);
      return text.empty() ? "true" : text;
    case Kind::Not:
      return "not " + operand(node.operands[0]);
    case Kind::Can:
      text = "can " + node.action.text +
             clause("while", node.operands[1], !isTrue(node.operands[0]));
      return text + clause("then", node.operands[0]);
    case Kind::Diverges:
      return "diverges" + clause("while", node.operands[0]);
    case Kind::ForNew:
      return "for a new " + node.name + ", " + texts[node.operands[0]];
    case Kind::ForAll:
      if (!node.excluded.empty())
        text = " but " + llvm::join(node.excluded, " or ");
      return "for every " + node.name + text + ", " + texts[node.operands[0]];
    }
    llvm_unreachable("unknown kind of formula");
  }

  /// `isFollowed` says that more of the enclosing formula comes after it.
  std::string operand(FormulaId id, bool isFollowed = false) {
    if (texts[id].size() <= longestInlinePart)
      return isSimple(id) && !isFollowed ? texts[id] : "(" + texts[id] + ")";
    if (numbers[id] == 0) {
      named.push_back(id);
      numbers[id] = named.size();
    }
    return "F" + std::to_string(numbers[id]);
  }

  std::string clause(StringRef word, FormulaId id, bool isFollowed = false) {
    return isTrue(id) ? "" : (" " + word + " " + operand(id, isFollowed)).str();
  }

  bool isTrue(FormulaId id) const {
    const FormulaNode &node = formula.nodes[id];
    return node.kind == Kind::And && node.operands.empty();
  }

  /// Nothing follows its keyword and action, so it needs no parentheses.
  bool isSimple(FormulaId id) const {
    const FormulaNode *node = &formula.nodes[id];
    if (node->kind == Kind::Not)
      node = &formula.nodes[node->operands.front()];
    return llvm::all_of(node->operands,
                        [&](FormulaId each) { return isTrue(each); });
  }

  const Formula &formula;
  IndexVector<FormulaId, std::string> texts{formula.nodes.size()};
  IndexVector<FormulaId, size_t> numbers{formula.nodes.size(), 0};
  std::vector<FormulaId> named = {};
};

} // namespace

std::vector<std::string> equiv::toLines(const Formula &formula) {
  return FormulaPrinter{formula}.run();
}

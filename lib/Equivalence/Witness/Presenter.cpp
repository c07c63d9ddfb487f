// Puts the actions and the formulas of witnesses in words.

#include "Equivalence/Witness/Presenter.h"

#include "IR/Spelling.h"

#include "llvm/ADT/MapVector.h"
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

WitnessAction Presenter::present(unsigned side,
                                 const ConcreteStep &step) const {
  const StoredAction &taken = step.action;
  trace::Event event{taken.kind};
  if (texts) {
    if (!taken.isSilent())
      event.channel = (*texts)[lts::LabelId(taken.names[0].name.index())];
    return {event, taken.isSilent() ? "tau" : event.channel, {}};
  }

  const sem::System &system = *systems[side];
  auto spellAny = [&](sem::Name name) {
    return name.isFixed() ? system.universe.constantSpelling(name).str()
                          : spell(name.index());
  };
  if (!taken.isSilent())
    event.channel = spellAny(taken.view().channel);
  for (auto [name, isExtruded] : taken.view().objects)
    event.objects.push_back({spellAny(name), isExtruded});
  return {event, trace::spellWith(spellPiName, event),
          system.locate({taken.view(), {}, step.edge->origin})};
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
    for (const auto &[id, name] : llvm::reverse(named))
      lines.push_back(name + " = " + texts[id]);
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
    std::string next = "F" + std::to_string(named.size() + 1);
    return named.insert({id, next}).first->second;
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
  llvm::MapVector<FormulaId, std::string> named = {};
};

} // namespace

std::vector<std::string> equiv::toLines(const Formula &formula) {
  return FormulaPrinter{formula}.run();
}

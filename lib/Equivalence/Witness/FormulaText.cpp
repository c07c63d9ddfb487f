#include "Equivalence/Witness/Witness.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using Kind = FormulaNode::Kind;

static constexpr size_t longestInlinePart = 60;

namespace {

class FormulaPrinter {
public:
  explicit FormulaPrinter(const Formula &formula)
      : formula(formula), texts(formula.nodes.size()),
        numbers(formula.nodes.size(), 0) {}

  std::vector<std::string> run() {
    IndexVector<FormulaId, char> isUsed(formula.nodes.size(), 0);
    isUsed[formula.root] = 1;
    for (size_t i = formula.nodes.size(); i-- > 0;)
      if (isUsed[FormulaId(i)] != 0)
        for (FormulaId each : formula.nodes[FormulaId(i)].operands)
          isUsed[each] = 1;
    for (FormulaId id : formula.nodes.ids())
      if (isUsed[id] != 0)
        texts[id] = textOf(formula.nodes[id]);

    std::vector<std::string> lines{texts[formula.root]};
    for (FormulaId id : llvm::reverse(named))
      lines.push_back("F" + std::to_string(numbers[id]) + " = " + texts[id]);
    return lines;
  }

private:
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
  IndexVector<FormulaId, std::string> texts;
  IndexVector<FormulaId, size_t> numbers;
  std::vector<FormulaId> named;
};

} // namespace

std::vector<std::string> equiv::toLines(const Formula &formula) {
  return FormulaPrinter(formula).run();
}

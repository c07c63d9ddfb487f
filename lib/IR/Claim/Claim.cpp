#include "IR/Claim/Claim.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::claim;

Formula Formula::noDeadlock(SMLoc loc) {
  Formula formula;
  formula.root = formula.nodes.add({Kind::Stuck, {}, {}, loc});
  for (Kind kind : {Kind::Not, Kind::Always})
    formula.root = formula.nodes.add({kind, {formula.root}, {}, loc});
  return formula;
}

bool Formula::isSingleAction(NodeId path) const {
  const Node &node = nodes[path];
  if (node.kind != Kind::Choice)
    return node.kind != Kind::Sequence && node.kind != Kind::Star;
  return llvm::all_of(node.operands,
                      [&](NodeId each) { return isSingleAction(each); });
}

void Formula::forEachItem(NodeId id,
                          llvm::function_ref<void(const Item &)> visit) const {
  llvm::for_each(nodes[id].items, visit);
  for (NodeId operand : nodes[id].operands)
    forEachItem(operand, visit);
}

std::vector<std::string> Formula::constants() const {
  std::vector<std::string> found;
  for (const Node &node : nodes)
    for (const Item &item : node.items)
      llvm::append_range(found, item.constants);
  return found;
}

#include "IR/Pi/Pi.h"

using namespace rtmpi;
using namespace rtmpi::pi;

NameId Module::constant(StringRef spelling, SMLoc loc) {
  auto [entry, isNew] = constantIds.try_emplace(spelling);
  if (isNew)
    entry->second =
        names.add({.spelling = spelling.str(), .isConstant = true, .loc = loc});
  return entry->second;
}

SmallVector<NameId> Module::constants() const {
  SmallVector<NameId> result;
  for (NameId id : names.ids())
    if (names[id].isConstant)
      result.push_back(id);
  return result;
}

TermId Module::add(TermKind kind, ArrayRef<NameId> operands,
                   ArrayRef<TermId> children, SMLoc loc, NameId channel,
                   DefinitionId callee) {
  return terms.add({kind, channel, callee, llvm::to_vector<2>(operands),
                    llvm::to_vector<2>(children), loc});
}

TermId Module::combine(TermKind kind, ArrayRef<TermId> children, SMLoc loc) {
  if (children.empty())
    return nil(loc);
  return children.size() == 1 ? children.front() : add(kind, {}, children, loc);
}

void pi::walk(const Module &module, TermId root,
              llvm::function_ref<bool(TermId)> enter,
              llvm::function_ref<void(TermId)> leave) {
  // Each entry is a term, and how many of its children have been entered.
  SmallVector<std::pair<TermId, unsigned>> stack;
  if (enter(root))
    stack.push_back({root, 0});
  while (!stack.empty()) {
    TermId term = stack.back().first;
    if (unsigned next = stack.back().second++;
        next == module[term].children.size()) {
      stack.pop_back();
      if (leave)
        leave(term);
    } else if (TermId child = module[term].children[next]; enter(child)) {
      stack.push_back({child, 0});
    }
  }
}

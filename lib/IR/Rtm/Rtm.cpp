#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm;

void Rule::forEachName(llvm::function_ref<void(Name)> visit) const {
  llvm::for_each(source.names, visit);
  llvm::for_each(read.term.names, visit);
  if (label.kind != ActionKind::Tau)
    visit(label.channel);
  for (const Object &object : label.objects)
    visit(object.name);
  llvm::for_each(target.names, visit);
  llvm::for_each(write.term.names, visit);
  for (const Guard &guard : guards) {
    visit(guard.left);
    if (guard.kind != Guard::Kind::Fresh)
      visit(guard.right);
  }
}

bool Rule::hasVariables() const {
  bool found = false;
  forEachName([&](Name name) { found |= name.isVariable(); });
  return found;
}

bool Machine::isFinite() const {
  return llvm::none_of(rules,
                       [](const Rule &rule) { return rule.hasVariables(); });
}

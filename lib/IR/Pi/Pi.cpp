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

NameId Module::binder(StringRef spelling, SMLoc loc) {
  return names.add({.spelling = spelling.str(), .loc = loc});
}

SmallVector<NameId> Module::constants() const {
  SmallVector<NameId> result;
  for (NameId id : names.ids())
    if (names[id].isConstant)
      result.push_back(id);
  return result;
}

DefinitionId Module::declare(StringRef name, SMLoc loc) {
  return definitions.add({name.str(), {}, {}, loc, {}, {}});
}

TermId Module::add(TermKind kind, ArrayRef<NameId> operands,
                   ArrayRef<TermId> children, SMLoc loc) {
  Term term;
  term.kind = kind;
  term.names.assign(operands.begin(), operands.end());
  term.children.assign(children.begin(), children.end());
  term.loc = loc;
  return terms.add(std::move(term));
}

TermId Module::combine(TermKind kind, ArrayRef<TermId> children, SMLoc loc) {
  if (children.empty())
    return nil(loc);
  return children.size() == 1 ? children.front() : add(kind, {}, children, loc);
}

TermId Module::nil(SMLoc loc) { return add(TermKind::Nil, {}, {}, loc); }

TermId Module::tau(TermId body, SMLoc loc) {
  return add(TermKind::Tau, {}, body, loc);
}

TermId Module::input(NameId channel, ArrayRef<NameId> binders, TermId body,
                     SMLoc loc) {
  TermId id = add(TermKind::Input, binders, body, loc);
  terms[id].channel = channel;
  return id;
}

TermId Module::output(NameId channel, ArrayRef<NameId> objects, TermId body,
                      SMLoc loc) {
  TermId id = add(TermKind::Output, objects, body, loc);
  terms[id].channel = channel;
  return id;
}

TermId Module::restrict(ArrayRef<NameId> binders, TermId body, SMLoc loc) {
  return binders.empty() ? body : add(TermKind::Restrict, binders, body, loc);
}

TermId Module::replicate(TermId body, SMLoc loc) {
  return add(TermKind::Replicate, {}, body, loc);
}

TermId Module::match(NameId left, NameId right, TermId body, SMLoc loc) {
  return add(TermKind::Match, {left, right}, body, loc);
}

TermId Module::mismatch(NameId left, NameId right, TermId body, SMLoc loc) {
  return add(TermKind::Mismatch, {left, right}, body, loc);
}

TermId Module::sum(ArrayRef<TermId> summands, SMLoc loc) {
  return combine(TermKind::Sum, summands, loc);
}

TermId Module::parallel(ArrayRef<TermId> components, SMLoc loc) {
  return combine(TermKind::Parallel, components, loc);
}

TermId Module::call(DefinitionId callee, ArrayRef<NameId> arguments,
                    SMLoc loc) {
  TermId id = add(TermKind::Call, arguments, {}, loc);
  terms[id].callee = callee;
  return id;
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

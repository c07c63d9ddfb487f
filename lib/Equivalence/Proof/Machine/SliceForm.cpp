#include "Equivalence/Proof/Machine/Slice.h"

using namespace rtmpi;
using namespace rtmpi::equiv::control;

/// Every list follows its length, so the numbers can be read in only one way.
static void addMachine(const rtm::Machine &machine, SliceForm &form) {
  auto add = [&](auto... numbers) {
    form.insert(form.end(), {static_cast<uint32_t>(numbers)...});
  };
  auto addTerm = [&](const rtm::Term &term) {
    add(term.tag.index(), term.names.size());
    for (rtm::Name name : term.names)
      add(name.key());
  };
  add(machine.constants.size(), machine.rules.size());
  addTerm(machine.initial);
  for (const rtm::Rule &rule : machine.rules) {
    assert(rule.read == rtm::Symbol() && rule.write == rtm::Symbol());
    addTerm(rule.source);
    addTerm(rule.target);
    add(rule.move, rule.label.kind, rule.label.channel.key(),
        rule.label.objects.size(), rule.guards.size());
    for (auto [name, isExtruded] : rule.label.objects)
      add(name.key(), isExtruded);
    for (auto [kind, left, right] : rule.guards)
      add(kind, left.key(), right.key());
  }
}

SliceForm equiv::control::formOf(const rtm::Machine &machine,
                                 const pi::Module &process) {
  assert(process.definitions.empty());
  SliceForm form;
  auto add = [&](auto... numbers) {
    form.insert(form.end(), {static_cast<uint32_t>(numbers)...});
  };
  auto addId = [&](auto id) { add(id.isValid() ? id.index() + 1 : 0); };
  addMachine(machine, form);
  add(process.names.size(), process.init.index());
  for (const pi::Name &name : process.names) {
    add(name.isConstant, name.isTyped);
    // A spelling only decides which constant of the machine this is, if any.
    if (name.isConstant)
      addId(machine.constants.find(name.spelling));
  }
  for (const pi::Term &term : process.terms) {
    add(term.kind, term.names.size(), term.children.size());
    addId(term.channel);
    llvm::for_each(term.names, addId);
    llvm::for_each(term.children, addId);
  }
  return form;
}

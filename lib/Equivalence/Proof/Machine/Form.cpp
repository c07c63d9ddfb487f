// Removes from rules and processes what is only a matter of writing, so that
// the provers can compare them as lists of numbers.

#include "Equivalence/Proof/Machine/LiveTable.h"
#include "Support/Algorithms.h"

#include "llvm/ADT/DenseMap.h"

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using rtm::Guard, rtm::Name;

rtm::Rule equiv::control::writeOut(const LiveTable &table, const Row &row,
                                   ItemId symbol,
                                   StringTable<rtm::ConstantId> &constants) {
  llvm::SmallDenseMap<uint32_t, Name> variables;
  auto number = [&](Name name) -> Name {
    if (!name.isVariable())
      return constants.intern(table.machine.constants[name.constant()]);
    return variables.try_emplace(name.key(), rtm::VariableId(variables.size()))
        .first->second;
  };
  auto heldBy = [&](ItemId id, const rtm::Term &term) {
    rtm::Term held;
    // The names under a `*` get variables that no rule has.
    for (size_t i = 0; id.isValid() && i < table.items[id].nameCount; ++i)
      held.names.push_back(
          number(term.names.empty()
                     ? rtm::VariableId(table.machine.variables.size() + i)
                     : term.names[i]));
    return held;
  };
  const rtm::Rule &original = *row.rule;
  rtm::Rule rule;
  rule.source = heldBy(row.source, original.source);
  rule.read.term = heldBy(symbol, original.read.term);
  if (original.label.kind != ActionKind::Tau)
    rule.label = {original.label.kind, number(original.label.channel), {}};
  for (auto [name, isExtruded] : original.label.objects)
    rule.label.objects.push_back({number(name), isExtruded});
  rule.target = heldBy(row.target, original.target);
  rule.write.term = row.write.isValid() ? heldBy(row.write, original.write.term)
                                        : rule.read.term;
  rule.move = original.move;
  for (auto [kind, left, right] : original.guards) {
    if (kind != Guard::Kind::Fresh) {
      rule.guards.push_back({kind, number(left), number(right)});
      continue;
    }
    SmallVector<Name> others = variablesOf(original);
    // An extruded name is no constant in any case.
    if (!llvm::is_contained(original.label.objects, rtm::Object{left, true}))
      for (rtm::ConstantId id : table.machine.constants.ids())
        others.push_back(id);
    for (Name other : others)
      if (other != left)
        rule.guards.push_back(
            {Guard::Kind::Unequal, number(left), number(other)});
  }
  return rule;
}

static void append(Form &form, auto... numbers) {
  form.insert(form.end(), {static_cast<uint32_t>(numbers)...});
}

static void appendTerm(Form &form, const rtm::Term &term) {
  append(form, term.tag.index(), term.names.size());
  for (Name name : term.names)
    append(form, name.key());
}

Form equiv::control::formOf(const rtm::Rule &rule) {
  Form form;
  for (const rtm::Term *term :
       {&rule.source, &rule.read.term, &rule.target, &rule.write.term})
    appendTerm(form, *term);
  std::vector<std::tuple<Guard::Kind, uint32_t, uint32_t>> guards;
  for (auto [kind, left, right] : rule.guards) {
    assert(kind != Guard::Kind::Fresh);
    guards.emplace_back(kind, std::min(left.key(), right.key()),
                        std::max(left.key(), right.key()));
  }
  sortUnique(guards);
  append(form, rule.move, rule.label.kind, rule.label.channel.key(),
         rule.label.objects.size(), guards.size());
  for (auto [name, isExtruded] : rule.label.objects)
    append(form, name.key(), isExtruded);
  for (auto [kind, low, high] : guards)
    append(form, kind, low, high);
  return form;
}

Form equiv::control::formOf(const rtm::Machine &machine,
                            const pi::Module &process) {
  assert(process.definitions.empty());
  Form form;
  auto addId = [&](auto id) { append(form, id.index()); };
  append(form, machine.constants.size(), machine.rules.size());
  appendTerm(form, machine.initial);
  for (const rtm::Rule &rule : machine.rules) {
    assert(rule.read == rtm::Symbol() && rule.write == rtm::Symbol());
    llvm::append_range(form, formOf(rule));
  }
  append(form, process.names.size(), process.init.index());
  for (const pi::Name &name : process.names) {
    append(form, name.isConstant, name.isTyped);
    // A spelling only decides which constant of the machine this is, if any.
    if (name.isConstant)
      addId(machine.constants.find(name.spelling));
  }
  for (const pi::Term &term : process.terms) {
    append(form, term.kind, term.names.size(), term.children.size());
    addId(term.channel);
    llvm::for_each(term.names, addId);
    llvm::for_each(term.children, addId);
  }
  return form;
}

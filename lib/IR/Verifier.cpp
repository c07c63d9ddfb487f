// Verifies reactive and classical machines, and state spaces. Each check of a
// machine gives the first fault that it finds, or null.

#include "IR/Verifier.h"
#include "IR/Classical/Classical.h"
#include "IR/Lts/PackedTransitions.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::rtm;

static bool exists(const Machine &machine, Name name) {
  return name.isVariable() ? machine.variables.contains(name.variable())
                           : machine.constants.contains(name.constant());
}

static const char *faultInStart(const Machine &machine) {
  if (!machine.tags.contains(machine.initial.tag))
    return "the initial state is missing";
  for (Name name : machine.initial.names)
    if (name.isVariable() || !exists(machine, name))
      return "the initial state holds a name that is no constant";
  return nullptr;
}

static const char *faultInLabel(const Label &label) {
  if (label.kind == ActionKind::Tau && !label.objects.empty())
    return "'tau' carries names";
  if (llvm::none_of(label.objects, std::mem_fn(&Object::isExtruded)))
    return nullptr;
  if (label.kind != ActionKind::Output)
    return "an input extrudes a name";
  llvm::SmallDenseSet<uint32_t> seen;
  for (auto [name, isExtruded] : label.objects)
    if (!seen.insert(name.key()).second && isExtruded)
      return "a name is extruded after its first occurrence";
  return nullptr;
}

static const char *faultInRule(const Machine &machine, const Rule &rule) {
  if (!machine.tags.contains(rule.source.tag) ||
      !machine.tags.contains(rule.target.tag))
    return "a state has no tag";
  for (const Symbol *symbol : {&rule.read, &rule.write})
    if (symbol->kind == Symbol::Kind::Term
            ? !machine.tags.contains(symbol->term.tag)
            : !symbol->term.names.empty())
      return "a symbol does not fit its kind";
  bool namesExist = true;
  rule.forEachName([&](Name name) { namesExist &= exists(machine, name); });
  if (!namesExist)
    return "a name is missing";
  for (const Guard &guard : rule.guards)
    if (guard.kind == Guard::Kind::Fresh && !guard.left.isVariable())
      return "'fresh' is applied to a constant";
  return faultInLabel(rule.label);
}

template <typename Id>
static bool allExist(const StringTable<Id> &table,
                     std::type_identity_t<ArrayRef<Id>> ids) {
  return llvm::all_of(ids, [&](Id id) { return table.contains(id); });
}

static const char *faultInStart(const classical::Machine &machine) {
  if (!machine.states.contains(machine.initial) ||
      !allExist(machine.states, machine.finalStates))
    return "the initial state or a final state is missing";
  if (!allExist(machine.symbols, machine.word.symbols) ||
      !allExist(machine.symbols, machine.otherTapes))
    return "a symbol of the word is missing";
  if (machine.word.head > machine.word.symbols.size())
    return "the head is beyond the word";
  return nullptr;
}

static const char *faultInRule(const classical::Machine &machine,
                               const classical::Rule &rule) {
  if (!allExist(machine.states, {rule.source.value_or(machine.initial),
                                 rule.target.value_or(machine.initial)}))
    return "a state is missing";
  if (!allExist(machine.symbols, {rule.read.value_or(classical::blank),
                                  rule.write.value_or(classical::blank)}) ||
      !allExist(machine.symbols, rule.exceptions))
    return "a symbol is missing";
  if (rule.read && !rule.exceptions.empty())
    return "a rule that reads one symbol has exceptions";
  auto isOffTape = [&](const auto &part) {
    return machine.otherTapes.empty() || part.tape > machine.otherTapes.size();
  };
  if (llvm::any_of(rule.tests, isOffTape) ||
      llvm::any_of(rule.effects, isOffTape))
    return "a tape is missing";
  if (!machine.otherTapes.empty() && !(rule.source && rule.target))
    return "a rule for several tapes lacks its source or its target";
  return nullptr;
}

template <typename AnyMachine>
static bool verifyMachine(const AnyMachine &machine, Diagnostics &diagnostics) {
  auto passes = [&](const char *fault, SMLoc loc) {
    if (fault)
      diagnostics.error(loc, Twine("malformed machine: ") + fault);
    return fault == nullptr;
  };
  return passes(faultInStart(machine), machine.initialLoc) &&
         llvm::all_of(machine.rules, [&](const auto &rule) {
           return passes(faultInRule(machine, rule), rule.loc);
         });
}

bool rtmpi::verify(const Machine &machine, Diagnostics &diagnostics) {
  return verifyMachine(machine, diagnostics);
}

bool classical::verify(const Machine &machine, Diagnostics &diagnostics) {
  return verifyMachine(machine, diagnostics);
}

/// Duplicates are found by sorting the steps of one state at a time. That needs
/// no copy of the transitions if they come in order of their source, as they do
/// from an exploration.
bool rtmpi::verify(const lts::Lts &lts, Diagnostics &diagnostics,
                   const lts::PackedTransitions *packed) {
  using namespace lts;
  auto exists = [&](StateId state) { return state.index() < lts.stateCount; };
  const char *fault = nullptr;
  bool isGrouped = llvm::is_sorted(lts.transitions, hasLowerSource);
  std::vector<Transition> group;
  auto endGroup = [&] {
    std::sort(group.begin(), group.end());
    if (std::adjacent_find(group.begin(), group.end()) != group.end())
      fault = "a transition occurs twice";
    group.clear();
  };
  auto check = [&](const Transition &transition) {
    if (!exists(transition.from) || !exists(transition.to))
      fault = "a transition has a state out of range";
    if (!lts.labels.contains(transition.label))
      fault = "a transition has no label";
    if (isGrouped && !group.empty() && group.back().from != transition.from)
      endGroup();
    group.push_back(transition);
  };
  llvm::for_each(lts.transitions, check);
  for (size_t part = 0; packed && part < packed->partCount(); ++part)
    if (packed->forEachIn(part, check))
      fault = "its transitions cannot be read back";
  endGroup();
  if (!exists(lts.initial))
    fault = "the initial state is missing";
  if (fault)
    diagnostics.error(Twine("malformed state space: ") + fault);
  return fault == nullptr;
}

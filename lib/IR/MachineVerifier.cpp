// Verifies reactive and classical machines. Each check gives the first fault
// that it finds, or null.

#include "IR/Classical/Classical.h"
#include "IR/Verifier.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm;

static bool exists(const Machine &machine, Name name) {
  return name.isVariable() ? machine.variables.contains(name.variable())
                           : machine.constants.contains(name.constant());
}

static bool isWellFormed(const Machine &machine, const Symbol &symbol) {
  return symbol.kind == Symbol::Kind::Term
             ? machine.tags.contains(symbol.term.tag)
             : symbol.term.names.empty();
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
  for (auto [name, isExtruded] : label.objects) {
    bool isFirst = seen.insert(name.key()).second;
    if (isExtruded && !isFirst)
      return "a name is extruded after its first occurrence";
  }
  return nullptr;
}

static const char *faultInRule(const Machine &machine, const Rule &rule) {
  if (!machine.tags.contains(rule.source.tag) ||
      !machine.tags.contains(rule.target.tag))
    return "a state has no tag";
  if (!isWellFormed(machine, rule.read) || !isWellFormed(machine, rule.write))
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

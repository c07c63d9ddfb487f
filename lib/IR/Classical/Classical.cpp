#include "IR/Classical/Classical.h"

#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::classical;

SymbolId Machine::symbolOf(StringRef character) {
  return isSpaceBlank && character == " " ? blank : symbols.intern(character);
}

Word Machine::parseWord(StringRef text) {
  std::vector<SymbolId> cells;
  std::optional<size_t> head;
  while (!text.empty()) {
    StringRef character = takeCharacter(text);
    if (character.front() != headMark)
      cells.push_back(symbolOf(character));
    else if (!head)
      head = cells.size();
  }
  return {std::move(cells), head.value_or(0)};
}

template <typename Id>
static bool allExist(const StringTable<Id> &table, ArrayRef<Id> ids) {
  return llvm::all_of(ids, [&](Id id) { return table.contains(id); });
}

static const char *faultInStart(const Machine &machine) {
  if (!machine.states.contains(machine.initial) ||
      !allExist<StateId>(machine.states, machine.finalStates))
    return "the initial state or a final state is missing";
  if (!allExist<SymbolId>(machine.symbols, machine.word.symbols))
    return "a symbol of the word is missing";
  if (machine.word.head > machine.word.symbols.size())
    return "the head is beyond the word";
  return nullptr;
}

static const char *faultInRule(const Machine &machine, const Rule &rule) {
  if (!allExist<StateId>(machine.states,
                         {rule.source.value_or(machine.initial),
                          rule.target.value_or(machine.initial)}))
    return "a state is missing";
  if (!allExist<SymbolId>(machine.symbols, {rule.read.value_or(blank),
                                            rule.write.value_or(blank)}) ||
      !allExist<SymbolId>(machine.symbols, rule.exceptions))
    return "a symbol is missing";
  if (rule.read && !rule.exceptions.empty())
    return "a rule that reads one symbol has exceptions";
  return nullptr;
}

bool classical::verify(const Machine &machine, Diagnostics &diagnostics) {
  auto passes = [&](const char *fault, SMLoc loc) {
    if (fault)
      diagnostics.error(loc, Twine("malformed machine: ") + fault);
    return fault == nullptr;
  };
  return passes(faultInStart(machine), machine.initialLoc) &&
         llvm::all_of(machine.rules, [&](const Rule &rule) {
           return passes(faultInRule(machine, rule), rule.loc);
         });
}

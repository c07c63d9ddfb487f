// Uses flow backwards along the passing of names, to a fixed point. Linear.

#include "Semantics/Process/Code/SlotUses.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;
using flow::Uses;

SlotUses::SlotUses(const Program &program, const flow::NameFlow *flow)
    : program(program) {
  size_t total = 0;
  for (const CompiledPrefix &prefix : program.prefixes)
    firstOfPrefix.add(std::exchange(total, total + prefix.slotCount));
  for (const pi::Definition &definition : program.module->definitions)
    firstOfDefinition.add(
        std::exchange(total, total + definition.parameters.size()));
  later.resize(total);
  passedFrom.resize(total);

  for (PrefixId id : program.prefixes.ids()) {
    const CompiledPrefix &prefix = program.prefixes[id];
    connect(prefix.continuation, firstOfPrefix[id], prefix.slotCount);
    addSentNames(id, flow);
  }
  for (pi::DefinitionId id : program.definitions.ids())
    connect(program.definitions[id], firstOfDefinition[id],
            (*program.module)[id].parameters.size());

  std::vector<size_t> pending(later.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    size_t entry = pending.back();
    pending.pop_back();
    for (size_t from : passedFrom[entry])
      if (later[from].add(later[entry]))
        pending.push_back(from);
  }
  passedFrom = {};

  all = later;
  for (PrefixId id : program.prefixes.ids())
    for (uint32_t slot = 0; slot < program.prefixes[id].slotCount; ++slot)
      all[firstOfPrefix[id] + slot].add(channelUse(id, slot));
}

void SlotUses::addSentNames(PrefixId id, const flow::NameFlow *flow) {
  const CompiledPrefix &prefix = program.prefixes[id];
  for (size_t i = 0; i < prefix.objects.size(); ++i) {
    Operand object = prefix.objects[i];
    if (object.isFree() && object.index() < prefix.slotCount)
      for (pi::TermId source : prefix.sources)
        later[firstOfPrefix[id] + object.index()].add(
            flow ? flow->usesOfSent(source, i) : Uses::all());
  }
}

Uses SlotUses::channelUse(PrefixId id, uint32_t slot) const {
  const CompiledPrefix &prefix = program.prefixes[id];
  bool isChannel =
      prefix.kind != ActionKind::Tau && prefix.channel == Name::free(slot);
  return isChannel ? prefix.ownUse() : Uses();
}

/// The first `count` names of the body's environment have entries from `first`.
void SlotUses::connect(const Body &body, size_t first, size_t count) {
  for (const Instruction &instruction : body.code) {
    for (uint32_t i = 0; i < instruction.operands.size(); ++i) {
      Operand operand = instruction.operands[i];
      if (operand.isFixed() || operand.index() >= count)
        continue;
      size_t entry = first + operand.index();
      if (instruction.op == Instruction::Call) {
        pi::DefinitionId callee(instruction.argument);
        passedFrom[firstOfDefinition[callee] + i].push_back(entry);
      } else if (instruction.op == Instruction::Prefix) {
        PrefixId next(instruction.argument);
        passedFrom[firstOfPrefix[next] + i].push_back(entry);
        later[entry].add(channelUse(next, i));
      }
    }
  }
}

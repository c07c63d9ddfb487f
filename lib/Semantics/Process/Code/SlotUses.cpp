// Uses flow backwards along the passing of names, to a fixed point. Linear.

#include "Semantics/Process/Code/Program.h"

#include "llvm/ADT/Sequence.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using flow::Uses;

static Uses channelUse(const CompiledPrefix &prefix, uint32_t slot) {
  bool isChannel =
      prefix.kind != ActionKind::Tau && prefix.channel == Name::free(slot);
  return isChannel ? prefix.ownUse() : Uses();
}

SlotUses::SlotUses(const Program &program, const flow::NameFlow *flow)
    : program(program) {
  size_t total = 0;
  for (const CompiledPrefix &prefix : program.prefixes)
    firstOfPrefix.add(std::exchange(total, total + prefix.slotCount));
  IndexVector<pi::DefinitionId, size_t> firstOfDefinition;
  for (const pi::Definition &definition : program.module->definitions)
    firstOfDefinition.add(
        std::exchange(total, total + definition.parameters.size()));
  later.resize(total);

  // For each entry, those that pass their name on to it.
  std::vector<SmallVector<size_t, 1>> passedFrom(total);
  // The first `count` names of the environment have entries from `first`.
  auto connect = [&](const Body &body, size_t first, size_t count) {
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
          later[entry].add(channelUse(program.prefixes[next], i));
        }
      }
    }
  };
  for (PrefixId id : program.prefixes.ids()) {
    const CompiledPrefix &prefix = program.prefixes[id];
    connect(prefix.continuation, firstOfPrefix[id], prefix.slotCount);
    for (size_t i = 0; i < prefix.objects.size(); ++i)
      if (Operand sent = prefix.objects[i];
          sent.isFree() && sent.index() < prefix.slotCount)
        for (pi::TermId source : prefix.sources)
          later[firstOfPrefix[id] + sent.index()].add(
              flow ? flow->usesOfSent(source, i) : Uses::all());
  }
  for (pi::DefinitionId id : program.definitions.ids())
    connect(program.definitions[id], firstOfDefinition[id],
            (*program.module)[id].parameters.size());

  auto pending = llvm::to_vector(llvm::seq<size_t>(0, total));
  while (!pending.empty()) {
    size_t entry = pending.pop_back_val();
    for (size_t from : passedFrom[entry])
      if (later[from].add(later[entry]))
        pending.push_back(from);
  }

  all = later;
  for (PrefixId id : program.prefixes.ids())
    for (uint32_t slot = 0; slot < program.prefixes[id].slotCount; ++slot)
      all[firstOfPrefix[id] + slot].add(channelUse(program.prefixes[id], slot));
}

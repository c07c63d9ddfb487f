// A process compiled for exploration: each prefix, with its continuation, once.
//
// Subterms that differ only in their free names share one compiled prefix,
// which has a slot wherever they may differ. So two prefixed terms are
// α-equivalent exactly if they have the same compiled prefix and the same names
// in its slots.

#pragma once

#include "Flow/NameFlow.h"
#include "Semantics/Process/State/Soup.h"

namespace rtmpi::sem {

/// A constant, or as `Name::free(i)` entry `i` of the environment: first the
/// slots or parameters, then the received names, then the restricted ones.
using Operand = Name;

inline Name evaluate(Operand operand, const Name *environment) {
  return operand.isFixed() ? operand : environment[operand.index()];
}

/// One node of a term, in prefix order and down to the next prefixes.
struct Instruction {
  enum Op : uint8_t {
    Nil,
    Prefix,   // `argument` is a PrefixId; the operands fill its slots
    Call,     // `argument` is a DefinitionId
    Restrict, // the operands are the names to make
    Match,    // `argument` is how many instructions the body has
    Mismatch,
    Sum, // `argument` is the number of children, which a Close follows
    Parallel,
    Replicate,
    Close,
  };

  Op op;
  uint32_t argument = 0;
  SmallVector<Operand, 4> operands;
};

struct Body {
  std::vector<Instruction> code;
  uint32_t environmentSize = 0;
  /// The source of the received and restricted names, for their spellings.
  SmallVector<pi::NameId, 2> binders;
};

struct CompiledPrefix {
  /// The use to which an input or an output puts its channel.
  flow::Uses ownUse() const { return flow::Uses::of(kind, objects.size()); }

  ActionKind kind = ActionKind::Tau;
  uint32_t slotCount = 0;
  Operand channel;
  /// The names sent, or the entries that receive.
  SmallVector<Operand, 2> objects;
  bool usesReceivedNames = false;
  Body continuation;

  /// The terms that it stands for, in source order.
  SmallVector<pi::TermId, 1> sources;
  /// For each of those terms in turn, the name that it has in each slot.
  std::vector<pi::NameId> sourceNames;
  /// Where the first of them stands; invalid for `init`.
  pi::DefinitionId definition;
};

struct Program {
  const pi::Module *module = nullptr;
  IndexVector<PrefixId, CompiledPrefix> prefixes;
  IndexVector<pi::DefinitionId, Body> definitions;
  Body init;
};

/// With a `flow`, each prefix that can never fire is compiled as `0`.
Expected<Program> compileProgram(const pi::Module &module,
                                 const Universe &universe, const Limits &limits,
                                 const flow::NameFlow *flow);

/// What a compiled prefix may ever do with the name in each of its slots.
class SlotUses {
public:
  /// Without a `flow`, a name that is sent may be put to any use.
  SlotUses(const Program &program, const flow::NameFlow *flow);

  /// The uses of the name in each slot.
  ArrayRef<flow::Uses> allUses(PrefixId prefix) const {
    return {all.data() + firstOfPrefix[prefix],
            program.prefixes[prefix].slotCount};
  }
  /// Leaves out the prefix's own use of its channel.
  flow::Uses laterUses(PrefixId prefix, uint32_t slot) const {
    return later[firstOfPrefix[prefix] + slot];
  }

private:
  const Program &program;
  /// One entry for each slot, and for each parameter of a definition.
  std::vector<flow::Uses> later, all;
  IndexVector<PrefixId, size_t> firstOfPrefix;
};

} // namespace rtmpi::sem

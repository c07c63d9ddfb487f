// What a compiled prefix may ever do with the name in each of its slots.

#pragma once

#include "Semantics/Process/Code/Program.h"

namespace rtmpi::sem {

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
  flow::Uses channelUse(PrefixId prefix, uint32_t slot) const;
  void addSentNames(PrefixId prefix, const flow::NameFlow *flow);
  void connect(const Body &body, size_t first, size_t count);

  const Program &program;
  /// One entry for each slot, and for each parameter of a definition.
  std::vector<flow::Uses> later, all;
  IndexVector<PrefixId, size_t> firstOfPrefix;
  IndexVector<pi::DefinitionId, size_t> firstOfDefinition;
  /// For each entry, those that pass their name on to it.
  std::vector<SmallVector<size_t, 1>> passedFrom;
};

} // namespace rtmpi::sem

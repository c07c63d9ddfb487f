// Spares a search for a verdict the names that make no difference to an input.
//
// A slot (Flow/InputTests.h) is *symbolic* if its names are compared with a few
// constants at most. It is offered those constants and one new name, which
// stands for all other names. Every run that is left is a real one, and every
// real run is one that is left, with other names put for those new ones.

#pragma once

#include "Semantics/Name.h"

#include <map>

namespace rtmpi::sem {

class InputFilter {
public:
  struct Slot {
    /// Whether the slot is offered the last of `chosen`. The names from
    /// `freeCount` on are new, unless they are chosen earlier too.
    bool admits(ArrayRef<Name> chosen, uint32_t freeCount) const;

    bool isSymbolic = true;
    SmallVector<Name, 2> constants = {};
  };

  /// What else looks at the names that the models receive.
  struct Observer {
    /// The words of `--hide`. A hidden input may have to guess a name.
    ArrayRef<std::string> hidden = {};
    ArrayRef<std::string> constants = {};
    /// If so, the slots must all be symbolic, and get the same constants.
    bool comparesNames = false;
  };

  /// Gives null if no slot is symbolic. The universe must have no pool.
  static std::shared_ptr<const InputFilter>
  of(ArrayRef<ModelRef> models, const Universe &universe, Observer observer);

  /// One for each position. It is empty if no model has such an input.
  ArrayRef<Slot> slotsOf(Name channel, size_t length) const;
  const Slot &anySlot() const { return slots.begin()->second.front(); }

private:
  /// By channel and length. A free name stands for any other channel.
  std::map<std::pair<Name, size_t>, std::vector<Slot>> slots;
};

/// It is empty if every name is offered.
inline ArrayRef<InputFilter::Slot> slotsOf(const Universe &universe,
                                           Name channel, size_t length) {
  return universe.filter ? universe.filter->slotsOf(channel, length)
                         : ArrayRef<InputFilter::Slot>();
}

} // namespace rtmpi::sem

// Shows a state of the real process as a search for a verdict sees it: without
// its dead prefixes and its garbage. Names stay as they are.

#pragma once

#include "Semantics/Process/ProcessSystem.h"

namespace rtmpi::sem {

class Projection {
public:
  /// Each prefix of `real` has one source. `searched` has the same universe.
  Projection(const Program &real, const ProcessSystem::Code &searched,
             const Universe &universe);

  Soup project(const Soup &real);
  void dropGarbage(Soup &image);
  /// The prefix that `real` becomes. It is invalid for a dead one.
  PrefixId imageOf(PrefixId real) const {
    const Instruction &image = images[real];
    return image.op == Instruction::Nil ? PrefixId() : PrefixId(image.argument);
  }
  /// Takes the inert steps, and returns whether they have come to an end.
  bool rest(Soup &image, uint64_t &work);

  Firing firing;

private:
  void writeChoice(const Soup &real, uint32_t atom, Body &body) const;

  const Program &program;
  /// What spawns the image of each prefix, from the slots of that prefix.
  IndexVector<PrefixId, Instruction> images;
};

} // namespace rtmpi::sem

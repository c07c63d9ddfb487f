// Takes the silent steps of a process that decide nothing.
//
// A silent step is confluent if no other step can disable it and it disables
// none (Groote and van de Pol, "State space reduction using partial
// τ-confluence", 2000). Its source and target are then divergence-preserving
// branching bisimilar. Three kinds are recognised: a `tau` that is no summand;
// a handshake on a private channel, between two prefixes that are no summands,
// where nobody else can ever take either's place; and the only step of a state.
//
// Only targets are moved on, and stored states keep all their steps, so a run
// may be cut short anywhere. Each step taken costs a pass over the state.
//
// The order of the atoms decides which step comes first. Under `SkipFreely`,
// visible names have no say in that order unless the spawner's flag
// `hasComparedVisibleNames` is set, so a recipe can stand for a whole run.

#pragma once

#include "Semantics/InertSteps.h"
#include "Semantics/Process/Code/SlotUses.h"
#include "Semantics/Process/Steps/Offers.h"
#include "Semantics/Process/Steps/Spawner.h"

namespace rtmpi::sem {

class Confluence {
public:
  Confluence(const Program &program, const SlotUses &slotUses, Spawner &spawner,
             InertSteps inertSteps)
      : program(program), slotUses(slotUses), spawner(spawner),
        isFree(inertSteps == InertSteps::SkipFreely) {}

  /// Also merges the atoms from `firstNew` on into equal ones. Adds to `work`,
  /// and returns false if the spawner fails.
  bool advance(Soup &soup, size_t firstNew, uint64_t &work);
  std::optional<Handshake> findInertStep(const Soup &soup);

private:
  bool isUncontested(const Soup &soup, Offer sender, Offer receiver);
  void merge(Soup &soup, size_t firstNew, size_t firstUnmerged);

  const Program &program;
  const SlotUses &slotUses;
  Spawner &spawner;
  const bool isFree;
  Offers offers;
};

} // namespace rtmpi::sem

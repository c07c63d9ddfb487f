// One step on a soup, from its prefixes to a target that only lacks its
// canonical form.

#pragma once

#include "Semantics/Garbage.h"
#include "Semantics/Process/Garbage/Collector.h"
#include "Semantics/Process/Steps/Offers.h"

namespace rtmpi::sem {

/// Takes the silent steps of a process that decide nothing.
///
/// A silent step is confluent if no other step can disable it and it disables
/// none (Groote and van de Pol, "State space reduction using partial
/// τ-confluence", 2000). Its source and target are then divergence-preserving
/// branching bisimilar. Three kinds are recognised: a `tau` that is no summand;
/// a handshake on a private channel, between two prefixes that are no summands,
/// where nobody else can ever take either's place; and the only step of a
/// state.
///
/// Only targets are moved on, and stored states keep all their steps, so a run
/// may be cut short anywhere. Each step taken costs a pass over the state.
///
/// The order of the atoms decides which step comes first. Under `SkipFreely`,
/// visible names have no say in that order unless the spawner's flag
/// `hasComparedVisibleNames` is set, so a recipe can stand for a whole run.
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

struct Firing {
  Firing(const Program &program, const SlotUses *slotUses, uint64_t spawnWork,
         InertSteps inertSteps, Garbage garbage)
      : spawner(program, spawnWork) {
    if (inertSteps != InertSteps::Keep)
      confluence.emplace(program, *slotUses, spawner, inertSteps);
    if (garbage == Garbage::Drop)
      collector.emplace(program, *slotUses);
  }

  /// Takes the inert steps and drops the garbage, if asked to. The atoms before
  /// `firstNew` are those of the source. Fails if the spawner does.
  bool settle(Soup &soup, size_t firstNew, uint64_t &work) {
    if (!confluence)
      soup.mergeEqualAtoms(firstNew);
    else if (!confluence->advance(soup, firstNew, work))
      return false;
    if (collector)
      collector->collect(soup, firstNew);
    return true;
  }

  /// Whether anything since the last call may have depended on which visible
  /// names are equal.
  bool takeNameComparison() {
    bool byCollector =
        collector && std::exchange(collector->hasComparedVisibleNames, false);
    return std::exchange(spawner.hasComparedVisibleNames, false) || byCollector;
  }

  Spawner spawner;
  std::optional<Confluence> confluence;
  std::optional<Collector> collector;
};

} // namespace rtmpi::sem

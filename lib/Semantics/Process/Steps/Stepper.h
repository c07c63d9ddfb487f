// The early semantics of the π-calculus (Table 1 of Luttik and Yang), on soups.
//
// For each prefix that a state offers:
//
// 1. Bring the prefix out of any sums and replications (`bringToTop`).
// 2. List its actions: an input once for each choice of names, and an output
//    with the private names that it extrudes. An output also meets each
//    receiver in the soup of step 1, so it can meet a component of its own
//    summand, or a second copy of its own replication.
// 3. Replace the prefixes by their continuations (`Spawner`), unless a twin or
//    a symmetry already knows the result.
// 4. Take the confluent silent steps and drop the garbage, if asked to. Then
//    find the canonical form.

#pragma once

#include "Semantics/NameChoice.h"
#include "Semantics/Process/Steps/Conditions.h"
#include "Semantics/Process/Steps/Firing.h"
#include "Semantics/Process/Steps/Symmetries.h"
#include "Semantics/StepList.h"

namespace rtmpi::sem {

class Stepper {
public:
  /// `slotUses` may be null if inert steps and garbage are both kept.
  Stepper(const Program &program, const SlotUses *slotUses,
          const Universe &universe, const Limits &limits, InertSteps inertSteps,
          Garbage garbage);

  /// These two fail if they would need too much memory.
  std::optional<std::string> initialState();
  bool findSteps(StringRef state, StepList &steps);

  /// From now on, free names are variables, and an input receives only new
  /// ones. Each action is a packed `SymbolicLabel`. Not for `SkipFreely`.
  void makeSymbolic();
  bool isSymbolic() const { return cases.has_value(); }

  const Program &program;
  const Universe &universe;
  const Limits &limits;
  const InertSteps inertSteps;
  /// Switches off each shortcut that is not allowed to change a result.
  bool isPlain = false;
  /// If set, chooses what inputs receive.
  NamePicker picker;
  Firing firing;

  /// This is set after a failure for which one prefix is to blame.
  struct Culprit {
    PrefixId prefix;
    enum Fault : uint8_t { HasTooManyInstances, StandsTooDeep } fault;
  };
  std::optional<Culprit> culprit;

private:
  struct Outcome {
    /// The target is left empty if an earlier step has the same.
    Target target;
    std::optional<uint32_t> twin = {}, mirrored = {};
  };

  template <typename Add>
  bool inEachCase(ArrayRef<Fact> assumed, Add addCase);
  bool addStepsOf(const Soup &soup, const Offers &offers, Offer offer);
  bool addStep(const Soup &soup, Action action, Offer offer,
               std::optional<Offer> receiver = std::nullopt);
  bool addInputs(const Soup &soup, Offer offer, Name channel);
  bool addOutputs(const Soup &soup, Offer offer, Name channel);
  bool addExtrusions(const Soup &soup, Action action, Offer offer,
                     size_t count);
  bool mayList(double instances, Offer offer);
  bool promote(Soup &soup, Offer &offer);

  /// `freeCount` covers the names received. Fails if the spawner does.
  std::optional<Outcome> take(const Soup &soup, Offer offer,
                              std::optional<Offer> receiver,
                              ArrayRef<Name> received, uint32_t freeCount);
  void resetTarget(const Soup &soup);
  Target finish(Soup &soup);
  bool add(Action action, const Outcome &outcome, Offer offer,
           bool ignoresObjects = false);

  std::optional<Cases> cases;
  StoredAction label;
  Symmetries symmetries;
  bool isOverBudget = false;
  uint64_t skippedWork = 0;
  Budget scopeBudget;
  Canonicalizer canonicalizer;
  StepList *steps = nullptr;

  StringRef sourceState;
  Soup source, opened, target, renamed;
  /// The soup whose words `target` starts with, if any.
  const Soup *targetOrigin = nullptr;
  Offers sourceOffers, openedOffers;
  SmallVector<Name> names, identity;
  SmallVector<Object> objects;
  /// For each private name, its position among the extruded names, counted
  /// from 1. It is 0 for the others.
  SmallVector<uint32_t> extrusionOf;
};

} // namespace rtmpi::sem

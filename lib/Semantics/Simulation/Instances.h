// Which instances of each label a simulation needs. An input of k names has
// exponentially many, and a run performs just one.

#pragma once

#include "IR/Trace/Trace.h"
#include "Semantics/NamePicker.h"
#include "Semantics/Simulation/Situation.h"
#include "Semantics/StepList.h"

#include <random>

namespace rtmpi::sem {

/// Whichever is asked for, a prefix or rule that can fire keeps a step. By
/// default an input receives new names wherever its guards allow that.
struct Instances {
  /// This asks for all instances that can be the action.
  const trace::Action *action = nullptr;
  /// This asks for all instances of a label that has few, and otherwise for a
  /// random one.
  std::mt19937_64 *random = nullptr;
  /// This asks for all instances of every label.
  bool areAll = false;
};

/// Picks the names for the steps of one situation.
class InstancePicker {
public:
  InstancePicker(Instances wanted, const Universe &universe,
                 const StringTable<WordId> &words, const Situation &source,
                 const StepList &steps)
      : wanted(wanted), universe(universe), words(words), source(source),
        steps(steps) {}

  bool operator()(const OpenLabel &label) const;

private:
  /// The names are in the order in which to try them.
  using Names = SmallVector<Name, 4>;
  /// Takes a position, and the number of free names in use before it.
  using Candidates = llvm::function_ref<Names(size_t, uint32_t)>;

  bool search(const OpenLabel &label, size_t exhausted,
              Candidates candidates) const;
  bool pickGeneral(const OpenLabel &label, size_t exhausted) const;
  bool pickGiven(const OpenLabel &label) const;
  bool pickAtRandom(const OpenLabel &label) const;
  bool hasFewInstances(const OpenLabel &label) const;
  Names namesAt(const OpenLabel &label, size_t position, uint32_t inUse) const;
  Names namesThatFit(const OpenLabel &label, size_t position,
                     uint32_t inUse) const;

  Instances wanted;
  const Universe &universe;
  const StringTable<WordId> &words;
  const Situation &source;
  const StepList &steps;
};

} // namespace rtmpi::sem

// The steps of one side of a pair, by the ordinary semantics.

#pragma once

#include "Equivalence/Proof/UpTo/Merge.h"
#include "Equivalence/Proof/UpTo/Pairs.h"
#include "Semantics/Process/Steps/Stepper.h"

#include <map>

namespace rtmpi::equiv::upto {

/// For each action, the distinct states to which it leads.
using StepsByAction = std::map<std::vector<uint32_t>, std::vector<Side>>;

/// Whatever cannot be computed exhausts the budget, and a result is to be used
/// only if the budget is not spent.
class Transitions {
public:
  /// The arguments must outlive the object.
  Transitions(sem::Program &program, const sem::Universe &universe,
              const Limits &limits, Moulds &moulds, Budget &budget);

  Side initialSide(pi::DefinitionId root);

  /// The pair holds the free names below `freeCount`. An input receives those,
  /// the constants and new names; an output extrudes only new names. New names
  /// are numbered from `freeCount`, so that the actions of both sides agree.
  StepsByAction stepsOf(const Side &side, uint32_t freeCount);

private:
  sem::Program &program;
  const sem::Universe &universe;
  Moulds &moulds;
  Budget &budget;
  /// It is made without a flow analysis, whose findings about a private name
  /// would not hold once its restriction is opened.
  sem::SlotUses slotUses;
  sem::Stepper stepper;
  sem::StepList steps;
};

} // namespace rtmpi::equiv::upto

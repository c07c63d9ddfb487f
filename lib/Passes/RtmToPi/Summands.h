// Writes the offers of a state as a term. Each summand is
//
//   [guard]new z.prefix.([y=a]P + [y=b]Q + [y!=a][y!=b]R)
//
// where the guard, the extruded names z and the tests may be absent, and each
// of P, Q and R is a step or a further sum of tests.

#pragma once

#include "Passes/RtmToPi/Offers.h"
#include "Passes/RtmToPi/TermBuilder.h"

namespace rtmpi::rtm2pi {

/// Knows the binder of each slot, within the definition of one state.
class Scope {
public:
  /// Builds what follows the action of a step, from the names in scope.
  using StepBuilder = llvm::function_ref<pi::TermId(const Step &)>;

  Scope(TermBuilder &builder, const rtm::Machine &machine)
      : builder(builder), machine(machine) {}

  /// Binds `count` slots from `first` on, spelled as in `steps`. The slots
  /// after them go out of scope.
  SmallVector<pi::NameId> bind(Operand first, size_t count,
                               ArrayRef<Step> steps);
  SmallVector<pi::NameId> namesOf(ArrayRef<Operand> operands) const;
  pi::TermId buildSum(ArrayRef<Offer> offers, StepBuilder buildStep);

private:
  pi::NameId nameOf(Operand operand) const;
  /// Whether the binder of a slot before `slot` has this spelling.
  bool isTaken(StringRef spelling, Operand slot) const;
  pi::NameId bindSlot(Operand slot, rtm::VariableId variable);
  pi::TermId test(Literal literal, pi::TermId body, SMLoc loc);
  pi::TermId buildDecision(const Decision &node, StepBuilder buildStep);
  pi::TermId buildAction(const Offer &offer, StepBuilder buildStep);

  TermBuilder &builder;
  const rtm::Machine &machine;
  /// A slot that is not bound has an invalid name.
  SmallVector<pi::NameId> binders;
};

/// These two define the whole process. Without a tape, the machine must leave
/// its tape blank.
void buildWithTape(TermBuilder &builder, const Table &table,
                   OfferPlanner &planner);
void buildWithoutTape(TermBuilder &builder, const Table &table,
                      OfferPlanner &planner);

} // namespace rtmpi::rtm2pi

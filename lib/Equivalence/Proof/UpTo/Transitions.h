// The steps of one side of a pair, by the ordinary semantics.

#pragma once

#include "Equivalence/Proof/UpTo/Pairs.h"
#include "Semantics/Process/Steps/Stepper.h"
#include "Support/Algorithms.h"

#include <map>

namespace rtmpi::equiv::upto {

/// For each action, the distinct states to which it leads.
using StepsByAction = std::map<std::vector<uint32_t>, std::vector<Side>>;

/// The stepper may pass over the state for each scope around each prefix. It
/// cannot be interrupted there, so that work is paid for beforehand.
inline size_t costOfScopes(StringRef state) {
  sem::Soup soup;
  soup.decode(state);
  size_t scopeCount = llvm::count_if(
      soup.atoms, [&](sem::Atom atom) { return soup.headOf(atom).isScope(); });
  return scopeCount * soup.atoms.size() * soup.atoms.size();
}

/// Whatever cannot be computed exhausts the budget, and a result is to be used
/// only if the budget is not spent.
struct Transitions {
  Side initialSide(pi::DefinitionId root) {
    program.init = program.definitions[root];
    std::optional<std::string> state = stepper.initialState();
    if (state)
      return moulds.takeApart({*state, {}});
    budget.exhaust();
    return {};
  }

  /// The pair holds the free names below `freeCount`. An input receives those,
  /// the constants and new names; an output extrudes only new names. New names
  /// are numbered from `freeCount`, so that the actions of both sides agree.
  StepsByAction stepsOf(const Side &side, uint32_t freeCount) {
    sem::Target source = moulds.assemble(side);
    std::string state = source.state.str();
    // The stepper counts the free names of its own state first, and those of
    // the other side may follow.
    SmallVector<Name> known(source.names.begin(), source.names.end());
    size_t heldCount = known.size();
    for (uint32_t i = 0; i < freeCount; ++i)
      if (!llvm::is_contained(source.names, Name::free(i)))
        known.push_back(Name::free(i));
    auto inPair = [&](Name name, ActionKind kind) {
      // The stepper numbers extruded names without regard to the other side.
      if (name.isFree() && kind == ActionKind::Output &&
          name.index() >= heldCount)
        return Name::free(known.size() + name.index() - heldCount);
      return name.isFree() && name.index() < known.size() ? known[name.index()]
                                                          : name;
    };
    size_t stepCost = 50 + 5 * state.size();
    auto receiveAll = [&](const sem::OpenLabel &label) {
      return sem::forEachNameChoice(
          label.names, universe.fixedCount(), freeCount,
          [](size_t) { return sem::NameRange(); }, [](size_t) { return true; },
          [&](uint32_t inUse) {
            return budget.spend(stepCost) && label.addSteps(inUse);
          });
    };
    stepper.picker = receiveAll;
    if (!budget.spend(costOfScopes(state)) || !stepper.findSteps(state, steps))
      budget.exhaust();
    stepper.picker = {};

    StepsByAction result;
    for (size_t i = 0; i < steps.size() && budget.spend(stepCost); ++i) {
      sem::Step step = steps[i];
      SmallVector<Name> held;
      for (Name name : step.target.names)
        held.push_back(inPair(name, step.action.kind));
      std::vector<uint32_t> action{static_cast<uint32_t>(step.action.kind)};
      step.action.forEachName([&](Name name) {
        action.push_back(inPair(name, step.action.kind).bits());
      });
      result[action].push_back(moulds.takeApart({step.target.state, held}));
    }
    for (auto &[action, targets] : result)
      sortUnique(targets);
    return result;
  }

  sem::Program &program;
  const sem::Universe &universe;
  const Limits &limits;
  Moulds &moulds;
  Budget &budget;
  /// It is made without a flow analysis, whose findings about a private name
  /// would not hold once its restriction is opened.
  sem::SlotUses slotUses{program, nullptr};
  sem::Stepper stepper{
      program,           &slotUses, universe, limits, sem::InertSteps::Keep,
      sem::Garbage::Drop};
  sem::StepList steps = {};
};

} // namespace rtmpi::equiv::upto

#include "Equivalence/Proof/UpTo/Transitions.h"

#include "Semantics/NameChoice.h"
#include "Support/SortUnique.h"

using namespace rtmpi;
using namespace rtmpi::equiv::upto;

Transitions::Transitions(sem::Program &program, const sem::Universe &universe,
                         const Limits &limits, Moulds &moulds, Budget &budget)
    : program(program), universe(universe), moulds(moulds), budget(budget),
      slotUses(program, nullptr),
      stepper(program, &slotUses, universe, limits, sem::InertSteps::Keep,
              sem::Garbage::Drop) {}

Side Transitions::initialSide(pi::DefinitionId root) {
  program.init = program.definitions[root];
  std::optional<std::string> state = stepper.initialState();
  if (state)
    return moulds.takeApart({*state, {}});
  budget.exhaust();
  return {};
}

/// The stepper may pass over the state for each scope around each prefix. It
/// cannot be interrupted there, so that work is paid for beforehand.
static size_t costOfScopes(StringRef state) {
  sem::Soup soup;
  soup.decode(state);
  size_t scopeCount = llvm::count_if(
      soup.atoms, [&](sem::Atom atom) { return soup.headOf(atom).isScope(); });
  return scopeCount * soup.atoms.size() * soup.atoms.size();
}

StepsByAction Transitions::stepsOf(const Side &side, uint32_t freeCount) {
  sem::Target source = moulds.assemble(side);
  std::string state = source.state.str();
  // The stepper counts the free names of its own state first, and those of the
  // other side may follow.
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

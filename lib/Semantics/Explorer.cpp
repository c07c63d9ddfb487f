#include "Semantics/Explorer.h"

#include "Semantics/Lookahead.h"
#include "Support/MemoryWatch.h"
#include "Support/Progress.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr const char *depthHint =
    "--to=aut --depth=N looks only N visible actions ahead";

Explorer::Explorer(System &system, std::optional<unsigned> depthLimit)
    : system(system), depthLimit(depthLimit),
      growthCheck(system, states, depthLimit.has_value()) {}

StringRef Explorer::adviceAtLimit() const {
  return depthLimit ? "a smaller --depth may help, but it does not bound runs "
                      "of silent steps"
                    : depthHint;
}

Error Explorer::run(Visitor visit) {
  LastNote advice(adviceAtLimit());
  Expected<std::string> initial = system.initialState();
  if (!initial)
    return initial.takeError();
  states.intern(StateKey(*initial), system.lengthOf(*initial));
  Error result = depthLimit ? runByDepth(visit) : runUnbounded(visit);
  if (Progress *progress = system.limits.progress)
    progress->eraseLine();
  return llvm::handleErrors(
      std::move(result), [&](std::unique_ptr<LimitError> limit) {
        limit->mayFitWithoutGarbage = mayFitWithoutGarbage();
        return Error(std::move(limit));
      });
}

/// If no state so far holds garbage, a search that drops it would be the same.
bool Explorer::mayFitWithoutGarbage() {
  if (system.dropsGarbage())
    return false;
  if (foundGrowth() && !foundGrowth()->outlastsGarbage)
    return true;
  return anyHoldsGarbage(system, states);
}

Error Explorer::runUnbounded(Visitor visit) {
  Lookahead lookahead(system, states);
  StepList own;
  for (uint32_t source = 0; source < states.size(); ++source) {
    growthCheck.lookEarly(source);
    if (mustStopGrowing())
      return explainGrowth();
    const StepList *steps = lookahead.take(source);
    if (!steps)
      if (Error error = system.findSteps(states[source], own))
        return error;
    if (Error error = expand(source, steps ? *steps : own,
                             /*cutsVisibleSteps=*/false, visit))
      return error;
  }
  return Error::success();
}

Error Explorer::runByDepth(Visitor visit) {
  StepList steps;
  std::vector<unsigned> depthOf{0};
  std::vector<uint32_t> layer{0}, nextLayer;
  for (unsigned depth = 0; !layer.empty(); ++depth) {
    for (size_t position = 0; position < layer.size(); ++position) {
      uint32_t source = layer[position];
      if (depthOf[source] != depth)
        continue; // A silent step has since reached it in the layer before.
      growthCheck.lookEarly(source);
      if (mustStopGrowing())
        return explainGrowth();
      if (Error error = system.findSteps(states[source], steps))
        return error;
      if (Error error = expand(source, steps, depth == depthLimit, visit))
        return error;
      depthOf.resize(states.size(), UINT_MAX);
      for (size_t i = 0; i < steps.size(); ++i) {
        bool isSilent = steps[i].action.isSilent();
        unsigned distance = isSilent ? depth : depth + 1;
        if (!targets[i].isValid() || depthOf[targets[i].index()] <= distance)
          continue;
        depthOf[targets[i].index()] = distance;
        (isSilent ? layer : nextLayer).push_back(targets[i].index());
      }
    }
    layer = std::exchange(nextLayer, {});
  }
  return Error::success();
}

Error Explorer::expand(uint32_t source, const StepList &steps,
                       bool cutsVisibleSteps, Visitor visit) {
  if (Progress *progress = system.limits.progress)
    progress->addState(steps.size());
  growthCheck.look(source, steps);
  if (mustStopGrowing())
    return explainGrowth();
  uint64_t work = steps.memoryUsed() + steps.skippedWork;
  ranOutOfWork = work > workLeft;
  if (ranOutOfWork)
    return llvm::make_error<LimitError>("the search takes too much work");
  workLeft -= work;

  targets.resize_for_overwrite(steps.size());
  for (size_t i = 0; i < steps.size(); ++i) {
    targets[i] = lts::StateId();
    if (cutsVisibleSteps && !steps[i].action.isSilent())
      continue;
    if (uint32_t twin = steps.twinOf(i); twin != i && targets[twin].isValid()) {
      targets[i] = targets[twin];
      continue;
    }
    auto [id, isNew] = states.intern(steps.targetKey(i), steps.targetLength(i));
    if (isNew)
      growthCheck.addState(source, steps[i].action, steps.targetLength(i));
    targets[i] = lts::StateId(id);
  }
  if (Error error = checkLimits(visit({lts::StateId(source), steps, targets})))
    return explainLimit(std::move(error));
  return Error::success();
}

inline Error Explorer::checkLimits(size_t visitorMemory) const {
  // State numbers have 32 bits, and a few values are reserved.
  constexpr uint64_t mostStates = 4'000'000'000;
  if (states.size() > std::min(system.limits.maxStates, mostStates))
    return stateLimitReached(system.limits);
  if (hasCreptTooFar())
    return llvm::make_error<LimitError>(
        "the states keep growing (a higher --max-states allows more)");
  if (system.limits.isOutOfMemory(visitorMemory + states.memoryUsed() +
                                  growthCheck.memoryUsed() +
                                  system.memoryUsed()))
    return memoryLimitReached(system.limits);
  return Error::success();
}

Error Explorer::explainGrowth() const {
  const GrowthFinding &growth = *foundGrowth();
  std::string message = "the process has " + growth.message;
  return withLimitNote(
      growth.isProof ? llvm::make_error<GrowthError>(message)
                     : llvm::make_error<LimitError>(message),
      depthLimit ? "it grows by silent steps, which --depth does not bound"
                 : depthHint);
}

Error Explorer::explainLimit(Error error) {
  error = withLimitNote(std::move(error),
                        "the first state has " +
                            system.describeSize(states[0]) + ", the last " +
                            system.describeSize(states[states.size() - 1]));
  return withLimitNote(std::move(error), adviceAtLimit());
}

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
  StateKey key(*initial);
  states.intern(key, key.hash(), system.lengthOf(*initial));
  Error result = depthLimit ? runByDepth(visit) : runUnbounded(visit);
  if (Progress *progress = system.limits.progress)
    progress->endSearch();
  if (result && mayFitWithoutGarbage())
    return blameGarbage(std::move(result));
  return result;
}

/// If no state so far holds garbage, a search that drops it would be the same.
bool Explorer::mayFitWithoutGarbage() {
  if (system.dropsGarbage())
    return false;
  if (foundGrowth() && !foundGrowth()->outlastsGarbage)
    return true;
  return anyHoldsGarbage(system, states);
}

/// What the visitor has yet to add must not decide where the limit strikes.
void Explorer::letVisitorLag(size_t bytesPerStep) {
  uint64_t most = system.limits.maxMemoryBytes();
  mostMemoryToLag =
      most - std::min<uint64_t>(most, Lookahead::mostLateSteps * bytesPerStep);
}

Error Explorer::runUnbounded(Visitor visit) {
  Lookahead lookahead(system, states);
  Error error = runAhead(lookahead, visit);
  lookahead.catchUp();
  return error;
}

Error Explorer::runAhead(Lookahead &lookahead, Visitor visit) {
  StepList ownSteps;
  std::vector<lts::StateId> ownTargets;
  for (uint32_t source = 0; source < states.size(); ++source) {
    growthCheck.lookEarly(source);
    if (mustStopGrowing())
      return explainGrowth();
    const StepList *ready = lookahead.take(source);
    if (!ready) {
      if (Error error = system.findSteps(states[source], ownSteps))
        return error;
      ownTargets.assign(ownSteps.size(), lts::StateId());
    }
    const StepList &steps = ready ? *ready : ownSteps;
    MutableArrayRef<lts::StateId> targets =
        ready ? lookahead.targets() : MutableArrayRef<lts::StateId>(ownTargets);
    if (Error error = admit(source, steps))
      return error;
    for (size_t i = 0; i < targets.size(); ++i)
      numberTarget(source, steps, i, targets);
    size_t own = ownMemory();
    size_t visitorMemory =
        lookahead.visit(visit, {lts::StateId(source), steps, targets},
                        mostMemoryToLag - std::min(own, mostMemoryToLag));
    if (Error error = checkLimits(own + visitorMemory))
      return error;
  }
  return Error::success();
}

Error Explorer::runByDepth(Visitor visit) {
  StepList steps;
  std::vector<lts::StateId> targets;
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
      if (Error error = admit(source, steps))
        return error;
      targets.assign(steps.size(), lts::StateId());
      for (size_t i = 0; i < steps.size(); ++i)
        if (depth != depthLimit || steps[i].action.isSilent())
          numberTarget(source, steps, i, targets);
      size_t visitorMemory = visit({lts::StateId(source), steps, targets});
      if (Error error = checkLimits(ownMemory() + visitorMemory))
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

/// Counts the steps of a state, and says whether the search may follow them.
inline Error Explorer::admit(uint32_t source, const StepList &steps) {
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
  return Error::success();
}

/// The targets before `position` are final, and the one there may be a guess.
LLVM_ATTRIBUTE_ALWAYS_INLINE void
Explorer::numberTarget(uint32_t source, const StepList &steps, size_t position,
                       MutableArrayRef<lts::StateId> targets) {
  lts::StateId &target = targets[position];
  if (uint32_t twin = steps.twinOf(position);
      twin != position && targets[twin].isValid()) {
    target = targets[twin];
    return;
  }
  StateKey key = steps.targetKey(position);
  if (states.isRight(target.index(), key))
    return;
  size_t length = steps.targetLength(position);
  auto [id, isNew] = states.intern(key, steps.targetHash(position), length);
  if (isNew)
    growthCheck.addState(source, steps[position].action, length);
  target = lts::StateId(id);
}

inline size_t Explorer::ownMemory() const {
  return states.memoryUsed() + growthCheck.memoryUsed() + system.memoryUsed();
}

inline Error Explorer::checkLimits(size_t memory) {
  // State numbers have 32 bits, and a few values are reserved.
  constexpr uint64_t mostStates = 4'000'000'000;
  if (states.size() > std::min(system.limits.maxStates, mostStates))
    return explainLimit(stateLimitReached(system.limits));
  if (hasCreptTooFar())
    return explainLimit(llvm::make_error<LimitError>(
        "the states keep growing" + adviseOnGrowth(system.limits)));
  if (system.limits.isOutOfMemory(memory))
    return explainLimit(memoryLimitReached(system.limits));
  return Error::success();
}

Error Explorer::explainGrowth() const {
  const GrowthFinding &growth = *foundGrowth();
  std::string message = "the process has " + growth.message;
  return withLimitNote(
      growth.isProof ? llvm::make_error<GrowthError>(message)
                     : llvm::make_error<LimitError>(
                           message + adviseOnGrowth(system.limits)),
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

#include "Semantics/Explorer.h"

#include "Semantics/Lookahead.h"
#include "Support/Progress.h"
#include "Support/Threads.h"

#include <atomic>

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr const char *depthHint =
    "--to=aut --depth=N looks only N visible actions ahead";

static bool staysByDepth(const SearchOptions &options) {
  return options.depthLimit || options.keepsPaths;
}

static StringRef adviceAtLimit(const SearchOptions &options) {
  return options.depthLimit ? "a smaller --depth may help, but it does not "
                              "bound runs of silent steps"
                            : depthHint;
}

Explorer::Explorer(System &system, SearchOptions options)
    : system(system), options(options),
      agenda(states, staysByDepth(options) || options.statesByDepth > 0,
             options.keepsPaths),
      growthCheck(system, states, options.depthLimit.has_value()),
      lookahead(std::make_unique<Lookahead>(system, states, agenda)) {}

Explorer::~Explorer() = default;

Expected<SearchEnd> Explorer::resume(Visitor visit) {
  assert(lookahead && "a search cannot go on after an error");
  std::optional<LastNote> advice;
  if (options.givesAdvice)
    advice.emplace(adviceAtLimit(options));
  Expected<SearchEnd> end = search(visit);
  if (Progress *progress = system.limits.progress)
    progress->endSearch();
  if (!end) {
    lookahead.reset();
    return states.size() == 0 ? end.takeError() : noteSetback(end.takeError());
  }
  if (*end == SearchEnd::Finished)
    lookahead = std::make_unique<Lookahead>(system, states, agenda);
  return end;
}

Error Explorer::run(Visitor visit) {
  Expected<SearchEnd> end = resume(visit);
  if (!end || *end != SearchEnd::OutOfWork)
    return end.takeError();
  return noteSetback(
      llvm::make_error<LimitError>("the search takes too much work"));
}

Error Explorer::noteSetback(Error error) {
  if (Setback *setback = options.attempt.setback)
    *setback = {mustStopGrowing() && foundGrowth()->isProof,
                mayFitWithoutGarbage()};
  return error;
}

/// On one thread, this scan would add a sixth to a search that meets a limit.
static bool anyHoldsGarbage(System &system, const StateStore &states) {
  constexpr size_t statesPerTurn = 1 << 12;
  std::vector<std::unique_ptr<System>> forks;
  size_t count = std::min<size_t>(system.limits.usableThreads(),
                                  states.size() / statesPerTurn);
  for (size_t i = 1; i < count; ++i)
    if (std::unique_ptr<System> own = system.fork(SIZE_MAX / 4))
      forks.push_back(std::move(own));
  std::atomic<size_t> next = 0;
  std::atomic<bool> isFound = false;
  runOnThreads(1 + forks.size(), [&](unsigned thread) {
    System &own = thread == 0 ? system : *forks[thread - 1];
    while (!isFound && next < states.size()) {
      size_t first = next.fetch_add(statesPerTurn);
      size_t end = std::min(first + statesPerTurn, states.size());
      for (size_t id = first; id < end && !isFound; ++id)
        if (own.holdsGarbage(states[id]))
          isFound = true;
    }
  });
  return isFound;
}

/// If no state so far holds garbage, a search that drops it would be the same.
bool Explorer::mayFitWithoutGarbage() {
  // Once the trial is over, the real count of memory must not reopen it.
  if (system.dropsGarbage() ||
      (options.attempt.garbage == Garbage::Trial && !isOnTrial))
    return false;
  if (foundGrowth() && !foundGrowth()->outlastsGarbage)
    return true;
  return anyHoldsGarbage(system, states);
}

Expected<SearchEnd> Explorer::search(Visitor visit) {
  if (states.size() == 0) {
    Expected<std::string> initial = system.initialState();
    if (!initial)
      return initial.takeError();
    StateKey key(*initial);
    states.intern(key, key.hash(), system.lengthOf(*initial));
  }
  while (!std::exchange(isStopped, false)) {
    if (work > mostWork)
      return SearchEnd::OutOfWork;
    if (options.statesByDepth > 0 && !staysByDepth(options) &&
        (states.size() > options.statesByDepth || foundGrowth()))
      agenda.endLayers();
    bool isDone = turn == agenda.size() && !agenda.startNextLayer();
    if (Error error = checkLimits()) {
      if (!options.givesAdvice)
        return error;
      error = withLimitNote(std::move(error),
                            "the first state has " +
                                system.describeSize(states[0]) + ", the last " +
                                system.describeSize(states[states.size() - 1]));
      return withLimitNote(std::move(error), adviceAtLimit(options));
    }
    if (isDone)
      return SearchEnd::Finished;
    if (Error error = visitNext(visit))
      return error;
  }
  return SearchEnd::Stopped;
}

inline Error Explorer::visitNext(Visitor visit) {
  uint32_t source = agenda[turn];
  if (options.skips && options.skips(states[source])) {
    lookahead->take(turn++, work);
    return Error::success();
  }
  growthCheck.lookEarly(source);
  if (mustStopGrowing())
    return explainGrowth();
  StepList *ready = lookahead->take(turn++, work);
  if (!ready)
    if (Error error = system.findSteps(states[source], ownSteps))
      return error;
  StepList &steps = ready ? *ready : ownSteps;
  if (system.isHidden)
    steps.silence(system.isHidden);
  if (Progress *progress = system.limits.progress)
    progress->addState(steps.size());
  growthCheck.look(source, steps);
  if (mustStopGrowing())
    return explainGrowth();
  work += steps.work();

  bool isLastLayer = depth() == options.depthLimit;
  targets.clear();
  for (size_t i = 0; i < steps.size(); ++i) {
    if (isLastLayer && !steps[i].action.isSilent()) {
      targets.emplace_back();
    } else if (uint32_t twin = steps.twinOf(i);
               twin != i && targets[twin].isValid()) {
      targets.push_back(targets[twin]);
    } else {
      size_t length = steps.targetLength(i);
      auto [id, isNew] =
          states.intern(steps.targetKey(i), steps.targetHash(i), length);
      if (isNew)
        growthCheck.addState(source, steps[i].action, length);
      targets.push_back(lts::StateId(id));
    }
  }
  Expansion expansion{lts::StateId(source), steps, targets};
  agenda.add(expansion);
  visitorMemory = visit(expansion);
  return Error::success();
}

inline bool Explorer::isOutOfMemory() {
  const Limits &limits = system.limits;
  size_t others =
      growthCheck.memoryUsed() + system.memoryUsed() + visitorMemory;
  // The real count can be the higher one, but must not refuse what always fit.
  if (!limits.isOutOfMemory(states.frozenSize() + bytesInFile + others))
    return false;
  if (isFrozen || (isOnTrial && mayFitWithoutGarbage()))
    return true;
  isOnTrial = false;
  return limits.isOutOfMemory(states.memoryUsed() + agenda.memoryUsed() +
                              others);
}

inline Error Explorer::checkLimits() {
  // State numbers have 32 bits, and a few values are reserved.
  constexpr uint64_t mostStates = 4'000'000'000;
  // A search that may stop early counts the states of the next layer apart.
  size_t count = options.keepsPaths
                     ? std::max(agenda.size(), states.size() - agenda.size())
                     : states.size();
  if (count > system.limits.maxStates || states.size() > mostStates)
    return stateLimitReached(system.limits);
  if (hasCreptTooFar())
    return bounds::gainedComponents.reached("the states keep growing",
                                            system.limits);
  if (isOutOfMemory())
    return memoryLimitReached(system.limits);
  return Error::success();
}

Error Explorer::explainGrowth() const {
  const GrowthFinding &growth = *foundGrowth();
  std::string message = "the process has " + growth.message;
  return withLimitNote(
      growth.isProof ? llvm::make_error<LimitError>(message)
                     : bounds::spareRounds.reached(message, system.limits),
      options.depthLimit
          ? "it grows by silent steps, which --depth does not bound"
          : depthHint);
}

// The breadth-first search of any `System`. It numbers the states from 0 as it
// finds them, and shows each once to a visitor, with all its steps.

#pragma once

#include "Semantics/Agenda.h"
#include "Semantics/GrowthCheck.h"

namespace rtmpi::sem {

struct SearchOptions {
  /// With a depth limit or paths, states are visited by the number of visible
  /// actions that they need. The visible steps at that depth are cut off.
  std::optional<unsigned> depthLimit = std::nullopt;
  bool keepsPaths = false;
  /// Any other search may start by depth. It gives that order up once it has so
  /// many states, or they grow, so that endless silent steps cannot hold it up.
  uint64_t statesByDepth = 0;
  /// Whether the search fails as soon as it finds that the states grow.
  bool stopsAtGrowth = true;
  /// Whether an error says how large the states are, and suggests `--depth`.
  bool givesAdvice = true;
  /// It must have the garbage with which the system was made.
  Attempt attempt = {};
  /// If set, the states that it picks are neither visited nor expanded.
  std::function<bool(StringRef)> skips = nullptr;
};

enum class SearchEnd : uint8_t { Finished, OutOfWork, Stopped };

class Lookahead;

class Explorer {
public:
  /// Returns the bytes that the visitor holds in all, which count towards the
  /// limit. It runs on the caller's thread, and may use explorer and system.
  using Visitor = llvm::function_ref<size_t(const Expansion &)>;

  explicit Explorer(System &system, SearchOptions options = {});
  ~Explorer();

  /// Starts the search, or goes on where it last ended. An error is a limit,
  /// after which the search cannot go on.
  Expected<SearchEnd> resume(Visitor visit);
  /// The same for a caller to whom the end of the work is one more limit.
  Error run(Visitor visit);

  /// The search pauses once it has done more work than this since its start.
  /// Work is the size in bytes of all the steps found, repeats too.
  void limitWork(uint64_t total) { mostWork = total; }
  uint64_t workDone() const { return work; }
  /// A caller that chooses its output by whether the search fits needs a count
  /// of memory that never changes. `Garbage::Trial` asks for it too.
  void freezeMemoryCount() { isFrozen = true; }
  /// Only the frozen count includes what the visitor has moved to a file.
  void setBytesInFile(size_t count) { bytesInFile = count; }
  /// Lets the visitor pause the search after the current state.
  void stop() { isStopped = true; }

  size_t stateCount() const { return states.size(); }
  StringRef state(lts::StateId id) const { return states[id.index()]; }
  /// In a search by depth, all states of a lower depth have been visited. A
  /// visitor gets the depth of its state.
  unsigned depth() const { return agenda.depth(); }
  /// The path to a visited state has the fewest visible actions.
  std::vector<PathStep> pathTo(lts::StateId id) const {
    return agenda.pathTo(id);
  }

  const std::optional<GrowthFinding> &foundGrowth() const {
    return growthCheck.finding;
  }
  bool hasCreptTooFar() const { return growthCheck.hasCreptTooFar(); }

private:
  Expected<SearchEnd> search(Visitor visit);
  Error visitNext(Visitor visit);
  bool isOutOfMemory();
  Error checkLimits();
  bool mustStopGrowing() const {
    return foundGrowth() && options.stopsAtGrowth;
  }
  Error explainGrowth() const;
  bool mayFitWithoutGarbage();
  Error noteSetback(Error error);

  System &system;
  const SearchOptions options;
  StateStore states;
  Agenda agenda;
  GrowthCheck growthCheck;
  /// Its threads read the members above, and end with the search.
  std::unique_ptr<Lookahead> lookahead;
  StepList ownSteps;
  std::vector<lts::StateId> targets;
  uint32_t turn = 0;
  uint64_t work = 0, mostWork = UINT64_MAX;
  size_t visitorMemory = 0, bytesInFile = 0;
  bool isStopped = false, isFrozen = false;
  /// The frozen count decides whether garbage is dropped, until this is false.
  bool isOnTrial = options.attempt.garbage == Garbage::Trial;
};

} // namespace rtmpi::sem

// Finds a reachable state that has no step, for `rtmpi check --deadlocks`.
//
// 1. `searchForDeadlock` finds a path to one in a system that skips confluent
//    steps and drops garbage. That system is divergence-preserving branching
//    bisimilar to the model, so the same traces lead to deadlocks in both.
// 2. The path's actions are given names, which makes them a trace. An action
//    gets a new name wherever a replay shows that this leads to a deadlock too.
// 3. All of a stuck process is garbage, so the search has dropped what a person
//    wants to see. The story of the path (Story.h) ends in the real state.

#pragma once

#include "IR/Lts/Lts.h"
#include "IR/Trace/Trace.h"
#include "Semantics/Simulation/Runnable.h"

namespace rtmpi::sem {

class Simulator;

struct DeadlockQuery {
  Limits limits = {};
  /// The most visible actions that may lead to the deadlock.
  std::optional<unsigned> depth = {};
  /// These actions of a model count as silent; see Semantics/Hiding.h.
  ArrayRef<std::string> hidden = {};
  /// For a story, the layers go on alone for longer, as their paths are short.
  bool wantsStory = false;
};

/// The limit was the depth alone: no deadlock lies within it.
struct DepthCovered : llvm::ErrorInfo<DepthCovered, LimitError> {
  DepthCovered() : ErrorInfo("the search stopped at --depth") {}

  static inline char ID; // NOLINT(readability-identifier-naming): LLVM's name
};

struct StuckPath {
  /// The position of each step among those of its source. A machine runs
  /// through its lone silent steps at the start, and after each of these.
  std::vector<uint32_t> steps;
  uint32_t visibleCount = 0;
  /// The limit that kept the search from ruling out a shorter trace, if any.
  std::optional<std::string> doubt = {};
  /// For a process, the system that was searched. It may pack its states, and
  /// then list other steps than the simulator's.
  std::unique_ptr<System> searched = nullptr;
};

Expected<std::optional<StuckPath>>
searchForDeadlock(Simulator &simulator, const DeadlockQuery &query);

/// The test holds of an unpacked state only if it can reach no deadlock.
std::function<bool(StringRef)> testPerpetuity(const Program &program);

struct Deadlock {
  /// The visible actions that lead to it.
  trace::Trace trace;
  /// The limit that kept the search from ruling out a shorter trace, if any.
  std::optional<std::string> doubt;
  /// Missing if the story has a gap. A machine has no waits.
  std::optional<StuckTerm> state;
  /// Whether a process gets there by silent steps that decide something.
  bool needsSilentSteps = false;
  /// A machine has one only if that was asked for.
  trace::Story story = {};
};

/// Gives nothing if every reachable state has a step. Fails only with a
/// `LimitError`.
Expected<std::optional<Deadlock>> findDeadlock(ModelRef model,
                                               const DeadlockQuery &query);

/// The same for a state space, whose transitions it sorts. The channel of each
/// action is a whole label, and the state's only line is its number.
Expected<std::optional<Deadlock>> findDeadlock(lts::Lts &space,
                                               const DeadlockQuery &query);

} // namespace rtmpi::sem

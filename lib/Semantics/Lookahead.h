// Finds the steps of the states that wait in a search, on all threads.
//
// Workers compute steps, in batches of consecutive states. The search itself
// takes the results in order and numbers the new states, so they are the same
// whatever the number of threads. It may then hand a batch back, for a worker
// to show to the visitor. The search's own thread helps while it would wait.

#pragma once

#include "Semantics/Explorer.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace rtmpi::sem {

class Lookahead {
public:
  /// A visitor that lags is behind by at most this many steps.
  static constexpr size_t mostLateSteps = 300'000;

  Lookahead(System &system, const StateStore &states)
      : system(system), states(states) {}
  ~Lookahead();

  /// Call this for each state in ascending order. The result is valid until the
  /// next call. It is null if the caller is to find the steps itself, which is
  /// also how errors are reported.
  const StepList *take(uint32_t source);
  /// For each of those steps, a `StateStore::guess` at its target. A caller of
  /// `visit` must first put the right numbers there.
  MutableArrayRef<lts::StateId> targets() {
    return {current->targets.data() + firstStep, endStep - firstStep};
  }

  /// Shows the state just taken to `visitor`, which must always be the same,
  /// and returns its latest result. While that is below `roomToLag`, a worker
  /// may make the call later, though still in order.
  size_t visit(Explorer::Visitor visitor, const Expansion &expansion,
               size_t roomToLag) {
    if (visitorMemory < roomToLag && current &&
        &expansion.steps == &current->steps &&
        current->first + current->lateCount == expansion.source.index() &&
        !workers.empty()) {
      ++current->lateCount;
      if (!std::exchange(isLagging, true))
        lateVisitor = visitor;
      return visitorMemory;
    }
    if (isLagging)
      catchUp();
    return visitorMemory = visitor(expansion);
  }
  /// Returns once the visitor has seen all that was given to `visit`.
  void catchUp();

private:
  /// The alignment keeps two threads from writing to one cache line.
  struct alignas(64) Batch {
    uint32_t first = 0, end = 0;
    /// The visitor has yet to see this many states, from the first.
    uint32_t lateCount = 0;
    /// The shelf has the steps of these states, or of the first few.
    StepList steps;
    std::vector<lts::StateId> targets;
    size_t bytes = 0;
    bool isFinished = false;
  };
  using Lock = std::unique_lock<std::mutex>;

  bool startWorkers();
  void advance(uint32_t source);
  void guessAhead(const StepList &steps);
  size_t showToVisitor(Batch &batch);
  void work(System &own);

  /// These are called with the mutex held. The last three unlock it meanwhile.
  void submitBatches(uint32_t source);
  void retireBatch();
  void recycle(std::unique_ptr<Batch> batch);
  bool canVisit() const { return !unvisited.empty() && !isVisiting; }
  void helpUntil(Lock &lock, llvm::function_ref<bool()> isDone);
  void computeNext(System &own, Lock &lock);
  void visitNext(Lock &lock);

  System &system;
  const StateStore &states;
  bool hasWorkers = false, isLagging = false;
  /// In order of their states. Only the search's thread touches the queue.
  std::deque<std::unique_ptr<Batch>> submitted;
  /// The batch in use. It is null while the search finds the steps itself.
  Batch *current = nullptr;
  uint32_t firstUnsubmitted = 0, position = 0;
  size_t batchSize = 256, visitorMemory = 0;
  /// These count the steps of the batch in use.
  size_t firstStep = 0, endStep = 0, guessedSteps = 0;

  /// This is set while no batch awaits a visit, and is then only read.
  Explorer::Visitor lateVisitor;
  std::vector<std::unique_ptr<System>> forks;
  std::vector<std::thread> workers;

  /// The mutex guards all that follows.
  std::mutex mutex;
  std::condition_variable hasWork, hasResult;
  std::deque<Batch *> waiting;
  std::deque<std::unique_ptr<Batch>> unvisited;
  std::vector<std::unique_ptr<Batch>> spare;
  size_t lateMemory = 0;
  bool isVisiting = false, isClosing = false;
};

} // namespace rtmpi::sem

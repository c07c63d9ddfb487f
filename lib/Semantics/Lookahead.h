// Finds the steps of the states that wait in a search, on all threads.
//
// Workers compute steps, in batches of states whose turns are consecutive. The
// search itself takes the results in order and numbers the new states, so they
// are the same whatever the number of threads. The search's own thread helps
// while it would wait.

#pragma once

#include "Semantics/Agenda.h"
#include "Semantics/System.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace rtmpi::sem {

class Lookahead {
public:
  Lookahead(System &system, const StateStore &states, const Agenda &agenda)
      : system(system), states(states), agenda(agenda) {}
  ~Lookahead();

  /// Call this for each turn in ascending order, with the work of all before.
  /// The result is valid until the next call. It is null if the caller is to
  /// find the steps itself, which is also how errors are reported.
  StepList *take(uint32_t turn, uint64_t workSoFar);

private:
  /// The alignment keeps two threads from writing to one cache line.
  struct alignas(64) Batch {
    uint32_t first = 0, end = 0;
    /// The shelf has the steps of these states, or of the first few.
    StepList steps;
    size_t bytes = 0;
    bool isFinished = false;
  };
  using Lock = std::unique_lock<std::mutex>;

  void startWorkers();
  void work(System &own);
  void advance(uint32_t turn, uint64_t workSoFar);
  Batch &batchAt(size_t count) { return batches[count % batches.size()]; }

  /// These are called with the mutex held. The last unlocks it meanwhile.
  void submitBatches(uint32_t turn, size_t smallest);
  void retire(Batch &batch);
  void computeNext(System &own, Lock &lock);

  System &system;
  const StateStore &states;
  const Agenda &agenda;
  /// A ring. It is empty until the workers start.
  std::vector<Batch> batches;
  /// The batch in use. It is null while the search finds the steps itself.
  Batch *current = nullptr;
  uint32_t firstUnsubmitted = 0;
  size_t batchSize = 256, retired = 0;
  /// These count the steps of the batch in use.
  size_t stepsTaken = 0, stepsPrefetched = 0;

  std::vector<std::unique_ptr<System>> forks;
  std::vector<std::thread> workers;

  /// The mutex guards all that follows.
  std::mutex mutex;
  std::condition_variable hasWork, hasResult;
  size_t submitted = 0, started = 0;
  bool isClosing = false;
};

} // namespace rtmpi::sem

// Finds the steps of the states that wait in a search, on all threads.
//
// Workers only compute steps, in batches of consecutive states. The search
// itself takes the results in order and numbers the new states, so they are the
// same whatever the number of threads. Its own thread helps while it would
// wait.

#pragma once

#include "Semantics/StateStore.h"
#include "Semantics/System.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace rtmpi::sem {

class Lookahead {
public:
  Lookahead(System &system, const StateStore &states)
      : system(system), states(states) {}
  ~Lookahead();

  /// Call this for each state in ascending order. The result is valid until the
  /// next call. It is null if the caller is to find the steps itself, which is
  /// also how errors are reported.
  const StepList *take(uint32_t source);
  /// For each of those steps, a `StateStore::guess` at its target.
  const uint32_t *guesses() const { return allGuesses.data() + firstStep; }

private:
  /// The alignment keeps two threads from writing to one cache line.
  struct alignas(64) Batch {
    uint32_t first = 0, end = 0;
    /// The shelf has the steps of these states, or of the first few.
    StepList steps;
    size_t bytes = 0;
    bool isFinished = false;
  };

  bool startWorkers();
  void advance(uint32_t source);
  void guessAhead(const StepList &steps);
  void submitBatches(uint32_t source);
  void retireBatch();
  void await(const Batch &batch);
  void work(System &own);
  /// Computes the next waiting batch, and unlocks the mutex meanwhile.
  void runNext(System &own, std::unique_lock<std::mutex> &lock);

  System &system;
  const StateStore &states;
  bool hasWorkers = false;
  /// In order of their states. Only the search's thread touches these two.
  std::deque<std::unique_ptr<Batch>> submitted;
  std::vector<std::unique_ptr<Batch>> spare;
  /// The batch in use. It is null while the search finds the steps itself.
  Batch *current = nullptr;
  uint32_t firstUnsubmitted = 0;
  size_t batchSize = 256;
  /// These count the steps of the batch in use.
  size_t firstStep = 0, endStep = 0, guessedSteps = 0;
  std::vector<uint32_t> allGuesses;

  std::mutex mutex;
  std::condition_variable hasWork, hasResult;
  std::deque<Batch *> waiting;
  bool isClosing = false;
  std::vector<std::unique_ptr<System>> forks;
  std::vector<std::thread> workers;
};

/// Looks through the states of a search that has stopped, on the same threads.
bool anyHoldsGarbage(System &system, const StateStore &states);

} // namespace rtmpi::sem

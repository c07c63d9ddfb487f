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

  ~Lookahead() {
    {
      std::lock_guard lock(mutex);
      isClosing = true;
    }
    hasWork.notify_all();
    for (std::thread &worker : workers)
      worker.join();
  }

  /// Call this for each turn in ascending order, with the work of all before.
  /// The result is valid until the next call. It is null if the caller is to
  /// find the steps itself, which is also how errors are reported.
  StepList *take(uint32_t turn, uint64_t workSoFar) {
    if (!current || turn == current->end)
      advance(turn, workSoFar);
    if (!current || turn - current->first >= current->steps.shelfSize())
      return nullptr;
    StepList &steps = current->steps;
    steps.recall(turn - current->first);
    // The search then seldom waits for memory when it looks a target up.
    constexpr size_t lead = 16;
    stepsTaken += steps.size();
    while (stepsPrefetched <
           std::min(stepsTaken + lead, steps.shelvedStepCount()))
      states.prefetchSlots(steps.shelvedHash(stepsPrefetched++));
    return &steps;
  }

private:
  /// A smaller search is over before a thread has started.
  static constexpr uint64_t workBeforeThreads = 1 << 18;
  /// Waking a thread takes as long as many steps, so it gets this many states
  /// at once, or fewer that take this much work.
  static constexpr uint64_t smallestBatch = 8, leastWorkInBatch = 1 << 14;
  static constexpr size_t batchesPerThread = 4;
  static constexpr size_t mostBytesInBatch = 1 << 20;

  /// The alignment keeps two threads from writing to one cache line.
  struct alignas(64) Batch {
    uint32_t first = 0, end = 0;
    /// The shelf has the steps of these states, or of the first few.
    StepList steps;
    size_t bytes = 0;
    bool isFinished = false;
  };
  using Lock = std::unique_lock<std::mutex>;

  Batch &batchAt(size_t count) { return batches[count % batches.size()]; }

  void startWorkers() {
    while (forks.size() < system.limits.usableThreads()) {
      forks.push_back(system.fork(mostBytesInBatch));
      if (!forks.back())
        return;
    }
    // The first is for the search's own thread.
    try {
      for (const std::unique_ptr<System> &own : llvm::drop_begin(forks))
        workers.emplace_back([this, &own] { work(*own); });
    } catch (const std::system_error &) {
      // The system allows no more threads; those that have started will do.
    }
    batches.resize(batchesPerThread * (1 + workers.size()));
  }

  void work(System &own) {
    Lock lock(mutex);
    while (true) {
      hasWork.wait(lock, [&] { return isClosing || started < submitted; });
      if (isClosing)
        return;
      computeNext(own, lock);
      hasResult.notify_one();
    }
  }

  void advance(uint32_t turn, uint64_t workSoFar) {
    if (workSoFar < workBeforeThreads)
      return;
    size_t smallest = std::clamp<uint64_t>(leastWorkInBatch * turn / workSoFar,
                                           1, smallestBatch);
    if (forks.empty() && agenda.size() - turn >= smallest * batchesPerThread)
      startWorkers();
    if (batches.empty())
      return;
    Lock lock(mutex);
    if (current)
      retire(*current);
    submitBatches(turn, smallest);
    current = retired < submitted ? &batchAt(retired) : nullptr;
    while (current && !current->isFinished) {
      if (started < submitted)
        computeNext(*forks.front(), lock);
      else
        hasResult.wait(lock);
    }
    stepsTaken = stepsPrefetched = 0;
  }

  // These three are called with the mutex held. The last unlocks it meanwhile.

  void submitBatches(uint32_t turn, size_t smallest) {
    firstUnsubmitted = std::max(firstUnsubmitted, turn);
    size_t size = std::min((agenda.size() - turn) / batches.size(),
                           std::max(batchSize, smallest));
    while (size >= smallest && submitted - retired < batches.size() &&
           firstUnsubmitted + size <= agenda.size()) {
      Batch &batch = batchAt(submitted++);
      batch.first = firstUnsubmitted;
      batch.end = firstUnsubmitted += size;
      batch.isFinished = false;
      hasWork.notify_one();
    }
  }

  void retire(Batch &batch) {
    ++retired;
    size_t usualBytesInBatch =
        workers.empty()
            ? mostBytesInBatch / 16
            : std::min<uint64_t>(mostBytesInBatch / 4 * 3,
                                 system.limits.maxMemoryBytes() / 1024);
    size_t doneCount = batch.steps.shelfSize();
    batchSize = doneCount * usualBytesInBatch / (batch.bytes + 1);
    // The buffers of a batch that was cut short may be large, and are not kept.
    if (doneCount < batch.end - batch.first || batch.bytes > mostBytesInBatch)
      std::exchange(batch.steps, {});
  }

  void computeNext(System &own, Lock &lock) {
    Batch &batch = batchAt(started++);
    // The search keeps writing to the members beside these.
    const StateStore &sources = states;
    const Agenda &order = agenda;
    lock.unlock();
    batch.steps.clearShelf();
    batch.bytes = 0;
    for (uint32_t turn = batch.first;
         turn < batch.end && batch.bytes <= mostBytesInBatch &&
         !llvm::errorToBool(own.findSteps(sources[order[turn]], batch.steps));
         ++turn) {
      batch.bytes += batch.steps.memoryUsed() + sizeof(StepTotals);
      batch.steps.shelve();
    }
    lock.lock();
    batch.isFinished = true;
  }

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

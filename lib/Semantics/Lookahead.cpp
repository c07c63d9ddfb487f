#include "Semantics/Lookahead.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A smaller search is over before a thread has started.
static constexpr uint64_t workBeforeThreads = 1 << 18;
/// Waking a thread takes as long as many steps, so it gets this many states at
/// once, or fewer that take this much work.
static constexpr uint64_t smallestBatch = 8, leastWorkInBatch = 1 << 14;
static constexpr size_t batchesPerThread = 4;
static constexpr size_t mostBytesInBatch = 1 << 20;

Lookahead::~Lookahead() {
  {
    std::lock_guard lock(mutex);
    isClosing = true;
  }
  hasWork.notify_all();
  for (std::thread &worker : workers)
    worker.join();
}

void Lookahead::startWorkers() {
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

void Lookahead::work(System &own) {
  Lock lock(mutex);
  while (true) {
    hasWork.wait(lock, [&] { return isClosing || started < submitted; });
    if (isClosing)
      return;
    computeNext(own, lock);
    hasResult.notify_one();
  }
}

void Lookahead::computeNext(System &own, Lock &lock) {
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

void Lookahead::submitBatches(uint32_t turn, size_t smallest) {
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

void Lookahead::retire(Batch &batch) {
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

void Lookahead::advance(uint32_t turn, uint64_t workSoFar) {
  if (workSoFar < workBeforeThreads)
    return;
  size_t smallest = std::clamp<uint64_t>(leastWorkInBatch * turn / workSoFar, 1,
                                         smallestBatch);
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

StepList *Lookahead::take(uint32_t turn, uint64_t workSoFar) {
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

#include "Semantics/Lookahead.h"

#include "Support/Threads.h"

#include <atomic>

using namespace rtmpi;
using namespace rtmpi::sem;

/// A smaller search is over before a thread has started.
static constexpr uint32_t statesBeforeThreads = 1000;
static constexpr size_t smallestBatch = 8;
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

bool Lookahead::startWorkers() {
  while (forks.size() < system.limits.usableThreads()) {
    forks.push_back(system.fork(mostBytesInBatch));
    if (!forks.back())
      return false;
  }
  // The first is for the search's own thread.
  try {
    for (const std::unique_ptr<System> &own : llvm::drop_begin(forks))
      workers.emplace_back([this, &own] { work(*own); });
  } catch (const std::system_error &) {
    // The system allows no more threads; those that have started will do.
  }
  return true;
}

void Lookahead::work(System &own) {
  std::unique_lock lock(mutex);
  while (true) {
    hasWork.wait(lock, [&] { return isClosing || !waiting.empty(); });
    if (isClosing)
      return;
    runNext(own, lock);
    hasResult.notify_one();
  }
}

void Lookahead::runNext(System &own, std::unique_lock<std::mutex> &lock) {
  Batch &batch = *waiting.front();
  waiting.pop_front();
  // The search keeps writing to the members beside this one.
  const StateStore &sources = states;
  lock.unlock();
  batch.steps.clearShelf();
  batch.bytes = 0;
  for (uint32_t source = batch.first;
       source < batch.end && batch.bytes <= mostBytesInBatch &&
       !llvm::errorToBool(own.findSteps(sources[source], batch.steps));
       ++source) {
    batch.bytes += batch.steps.memoryUsed() + sizeof(StepTotals);
    batch.steps.shelve();
  }
  lock.lock();
  batch.isFinished = true;
}

void Lookahead::submitBatches(uint32_t source) {
  size_t mostBatches = batchesPerThread * (1 + workers.size());
  firstUnsubmitted = std::max(firstUnsubmitted, source);
  size_t size = std::min((states.size() - source) / mostBatches, batchSize);
  while (size >= smallestBatch && submitted.size() < mostBatches &&
         firstUnsubmitted + size <= states.size()) {
    if (spare.empty())
      spare.push_back(std::make_unique<Batch>());
    Batch &batch = *submitted.emplace_back(std::move(spare.back()));
    spare.pop_back();
    batch.first = firstUnsubmitted;
    batch.end = firstUnsubmitted += size;
    batch.isFinished = false;
    std::lock_guard lock(mutex);
    waiting.push_back(&batch);
    hasWork.notify_one();
  }
}

void Lookahead::await(const Batch &batch) {
  std::unique_lock lock(mutex);
  while (!batch.isFinished) {
    if (waiting.empty())
      hasResult.wait(lock);
    else
      runNext(*forks.front(), lock);
  }
}

void Lookahead::retireBatch() {
  std::unique_ptr<Batch> batch = std::move(submitted.front());
  submitted.pop_front();
  // Waking a thread takes as long as hundreds of steps, so it gets many at
  // once.
  size_t usualBytesInBatch =
      workers.empty()
          ? mostBytesInBatch / 16
          : std::min<uint64_t>(mostBytesInBatch / 4 * 3,
                               system.limits.maxMemoryBytes() / 1024);
  size_t doneCount = batch->steps.shelfSize();
  batchSize = std::max(smallestBatch,
                       doneCount * usualBytesInBatch / (batch->bytes + 1));
  // The buffers of a batch that was cut short may be large.
  if (doneCount == batch->end - batch->first &&
      batch->bytes <= mostBytesInBatch)
    spare.push_back(std::move(batch));
}

void Lookahead::advance(uint32_t source) {
  if (source == statesBeforeThreads)
    hasWorkers = startWorkers();
  if (!hasWorkers)
    return;
  if (std::exchange(current, nullptr))
    retireBatch();
  submitBatches(source);
  if (submitted.empty())
    return;
  await(*(current = submitted.front().get()));
  endStep = guessedSteps = 0;
  allGuesses.assign(current->steps.shelvedStepCount(), StateStore::none);
}

/// Guesses come several at a time, since the end of a loop over the steps of
/// one state is hard to predict. The last few of a batch are left out.
inline void Lookahead::guessAhead(const StepList &steps) {
  constexpr size_t stride = 8, guessLead = 12, slotLead = 24;
  firstStep = std::exchange(endStep, endStep + steps.size());
  for (; guessedSteps < endStep + guessLead &&
         guessedSteps + stride + slotLead <= steps.shelvedStepCount();
       guessedSteps += stride) {
    for (size_t i = guessedSteps; i < guessedSteps + stride; ++i) {
      states.prefetchSlots(steps.shelvedHash(i + slotLead));
      allGuesses[i] = states.guess(steps.shelvedHash(i));
    }
  }
}

const StepList *Lookahead::take(uint32_t source) {
  if (!current || source == current->end)
    advance(source);
  if (!current || source - current->first >= current->steps.shelfSize())
    return nullptr;
  current->steps.recall(source - current->first);
  guessAhead(current->steps);
  return &current->steps;
}

bool sem::anyHoldsGarbage(System &system, const StateStore &states) {
  constexpr size_t statesPerTurn = 1 << 12;
  std::atomic<size_t> next = 0;
  std::atomic<bool> isFound = false;
  auto scan = [&](System &own) {
    while (!isFound && next < states.size()) {
      size_t first = next.fetch_add(statesPerTurn);
      size_t end = std::min(first + statesPerTurn, states.size());
      for (size_t id = first; id < end && !isFound; ++id)
        if (own.holdsGarbage(states[id]))
          isFound = true;
    }
  };
  std::vector<std::unique_ptr<System>> forks;
  size_t count = std::min<size_t>(system.limits.usableThreads(),
                                  states.size() / statesPerTurn);
  for (size_t i = 1; i < count; ++i)
    if (std::unique_ptr<System> own = system.fork(mostBytesInBatch))
      forks.push_back(std::move(own));
  runOnThreads(1 + forks.size(), [&](unsigned thread) {
    scan(thread == 0 ? system : *forks[thread - 1]);
  });
  return isFound;
}

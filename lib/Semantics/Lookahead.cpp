#include "Semantics/Lookahead.h"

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
  Lock lock(mutex);
  while (true) {
    hasWork.wait(lock, [&] { return isClosing || !waiting.empty(); });
    if (isClosing)
      return;
    computeNext(own, lock);
    hasResult.notify_one();
  }
}

void Lookahead::computeNext(System &own, Lock &lock) {
  Batch &batch = *waiting.front();
  waiting.pop_front();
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

void Lookahead::submitBatches(uint32_t turn) {
  size_t mostBatches = batchesPerThread * (1 + workers.size());
  firstUnsubmitted = std::max(firstUnsubmitted, turn);
  size_t size = std::min((agenda.size() - turn) / mostBatches, batchSize);
  while (size >= smallestBatch && submitted.size() < mostBatches &&
         firstUnsubmitted + size <= agenda.size()) {
    if (spare.empty())
      spare.push_back(std::make_unique<Batch>());
    Batch &batch = *submitted.emplace_back(std::move(spare.back()));
    spare.pop_back();
    batch.first = firstUnsubmitted;
    batch.end = firstUnsubmitted += size;
    batch.isFinished = false;
    waiting.push_back(&batch);
    hasWork.notify_one();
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
  // The buffers of a batch that was cut short may be large, and are not kept.
  if (batch->steps.shelfSize() == batch->end - batch->first &&
      batch->bytes <= mostBytesInBatch)
    spare.push_back(std::move(batch));
}

void Lookahead::advance(uint32_t turn) {
  if (turn == statesBeforeThreads)
    hasWorkers = startWorkers();
  if (!hasWorkers)
    return;
  Lock lock(mutex);
  if (std::exchange(current, nullptr))
    retireBatch();
  submitBatches(turn);
  if (submitted.empty())
    return;
  current = submitted.front().get();
  while (!current->isFinished) {
    if (waiting.empty())
      hasResult.wait(lock);
    else
      computeNext(*forks.front(), lock);
  }
  lock.unlock();
  endStep = guessedSteps = 0;
  current->targets.assign(current->steps.shelvedStepCount(), lts::StateId());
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
      current->targets[i] = lts::StateId(states.guess(steps.shelvedHash(i)));
    }
  }
}

const StepList *Lookahead::take(uint32_t turn) {
  if (!current || turn == current->end)
    advance(turn);
  if (!current || turn - current->first >= current->steps.shelfSize())
    return nullptr;
  current->steps.recall(turn - current->first);
  guessAhead(current->steps);
  return &current->steps;
}

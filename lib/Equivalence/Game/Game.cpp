#include "Equivalence/Game/Game.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

uint32_t Game::intern(const Position &position) {
  auto [id, isNew] =
      positions.intern(position.encode(encoder, /*keepsNames=*/false));
  if (isNew)
    entries.emplace_back();
  return id;
}

void Game::enqueue(uint32_t id) {
  if (entries[id].status != Status::Idle)
    return;
  entries[id].status = Status::Queued;
  queue.push_back(id);
}

bool Game::isNeeded(uint32_t id) const {
  for (uint32_t duty = entries[id].duty; duty != none; duty = duties[duty].next)
    if (entries[duties[duty].owner].status != Status::Refuted)
      return true;
  return false;
}

Expected<bool> Game::holds(const Position &position) {
  if (std::optional<bool> outcome = oracle(position))
    return *outcome;
  uint32_t root = intern(position);
  if (entries[root].status < Status::Played)
    play(root);
  while (!queue.empty() && entries[root].status != Status::Refuted) {
    uint32_t id = queue.front();
    queue.pop_front();
    if (entries[id].status == Status::Queued && isNeeded(id))
      play(id);
    else if (entries[id].status == Status::Queued)
      entries[id].status = Status::Idle;
    if (limits.isOutOfMemory(2 * memoryUsed()))
      return memoryLimitReached(limits);
  }
  return entries[root].status != Status::Refuted;
}

void Game::play(uint32_t id) {
  entries[id].status = Status::Played;
  Position position = Position::decode(positions[id]);
  rules.forEachChallenge(position,
                         [&](Rules::Ticket ticket, const Challenge &challenge) {
                           if (entries[id].status == Status::Refuted)
                             return;
                           duties.push_back({id, ticket});
                           answer(duties.size() - 1, position, challenge);
                         });
  rethink();
}

/// Prefers an answer that is in play already, so that the proof stays small.
void Game::answer(uint32_t duty, const Position &position,
                  const Challenge &challenge) {
  rules.findAnswers(position, challenge, answers);
  uint32_t best = none;
  for (const Answer &candidate : answers) {
    std::optional<bool> outcome = oracle(candidate.position);
    if (outcome == true)
      return;
    if (outcome == false)
      continue;
    uint32_t id = intern(candidate.position);
    Status status = entries[id].status;
    if (status != Status::Refuted &&
        (best == none ||
         (entries[best].status == Status::Idle && status != Status::Idle)))
      best = id;
  }
  if (best == none)
    return refute(duties[duty].owner, duty);
  duties[duty].next = std::exchange(entries[best].duty, duty);
  enqueue(best);
}

void Game::refute(uint32_t id, uint32_t failedDuty) {
  entries[id].status = Status::Refuted;
  for (uint32_t duty = std::exchange(entries[id].duty, failedDuty);
       duty != none; duty = duties[duty].next)
    unanswered.push_back(duty);
}

void Game::rethink() {
  for (; !unanswered.empty(); unanswered.pop_front()) {
    uint32_t duty = unanswered.front();
    if (entries[duties[duty].owner].status == Status::Refuted)
      continue;
    Position position = Position::decode(positions[duties[duty].owner]);
    answer(duty, position, rules.challengeAt(position, duties[duty].ticket));
  }
}

Challenge Game::refutationOf(const Position &position) {
  const Entry &entry = entries[intern(position)];
  assert(entry.status == Status::Refuted);
  return rules.challengeAt(position, duties[entry.duty].ticket);
}

size_t Game::memoryUsed() const {
  return positions.memoryUsed() + entries.size() * sizeof(Entry) +
         duties.size() * sizeof(Duty);
}

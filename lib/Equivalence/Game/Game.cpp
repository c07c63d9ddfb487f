#include "Equivalence/Game/Game.h"

#include "Support/Progress.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

uint32_t Game::intern(const Position &position) {
  constexpr size_t bytesPerUnit = 32;
  StringRef bytes = position.encode(encoder, /*keepsNames=*/false);
  work += 1 + bytes.size() / bytesPerUnit;
  auto [id, isNew] = positions.intern(bytes);
  if (isNew)
    entries.emplace_back();
  return id;
}

bool Game::isNeeded(uint32_t id) const {
  for (uint32_t obligation = entries[id].obligation; obligation != none;
       obligation = obligations[obligation].next)
    if (entries[obligations[obligation].owner].status != Status::Refuted)
      return true;
  return false;
}

Game::Outcome Game::decide(const Position &position, uint64_t mostWork) {
  if (std::optional<bool> holds = oracle(position))
    return *holds ? Holds : Fails;
  ProgressCounter pairs(limits.progress, "pairs of states compared");
  uint32_t root = intern(position);
  if (entries[root].status < Status::Played)
    play(root);
  while (!queue.empty() && entries[root].status != Status::Refuted) {
    if (work > mostWork)
      return OutOfWork;
    uint32_t id = queue.front();
    queue.pop_front();
    pairs.add();
    if (entries[id].status == Status::Queued && isNeeded(id))
      play(id);
    else if (entries[id].status == Status::Queued)
      entries[id].status = Status::Idle;
    size_t bytes = positions.memoryUsed() + entries.size() * sizeof(Entry) +
                   obligations.size() * sizeof(Obligation);
    if (limits.isOutOfMemory(2 * bytes))
      return OutOfMemory;
  }
  return entries[root].status == Status::Refuted ? Fails : Holds;
}

void Game::play(uint32_t id) {
  entries[id].status = Status::Played;
  Position position = Position::decode(positions[id]);
  rules.forEachChallenge(position, [&](Rules::ChallengeId challengeId,
                                       const Challenge &challenge) {
    if (entries[id].status == Status::Refuted)
      return;
    obligations.push_back({id, challengeId});
    answer(obligations.size() - 1, position, challenge);
  });
  for (; !unanswered.empty(); unanswered.pop_front()) {
    auto [owner, challengeId, next] = obligations[unanswered.front()];
    if (entries[owner].status == Status::Refuted)
      continue;
    position = Position::decode(positions[owner]);
    answer(unanswered.front(), position,
           rules.challengeAt(position, challengeId));
  }
}

/// Prefers an answer that is in play already, so that the proof stays small.
void Game::answer(uint32_t obligation, const Position &position,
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
    return refute(obligations[obligation].owner, obligation);
  obligations[obligation].next =
      std::exchange(entries[best].obligation, obligation);
  if (entries[best].status == Status::Idle) {
    entries[best].status = Status::Queued;
    queue.push_back(best);
  }
}

void Game::refute(uint32_t id, uint32_t failed) {
  entries[id].status = Status::Refuted;
  auto waiting = static_cast<std::ptrdiff_t>(unanswered.size());
  for (uint32_t obligation = std::exchange(entries[id].obligation, failed);
       obligation != none; obligation = obligations[obligation].next)
    unanswered.push_back(obligation);
  // The earliest challenge has the least specific names, so it is to fail
  // first.
  std::reverse(unanswered.begin() + waiting, unanswered.end());
}

Challenge Game::refutationOf(const Position &position) {
  const Entry &entry = entries[intern(position)];
  assert(entry.status == Status::Refuted);
  return rules.challengeAt(position, obligations[entry.obligation].challengeId);
}

bool Game::answersEveryChallenge() {
  auto isSafe = [&](const Answer &answer) {
    std::optional<bool> outcome = oracle(answer.position);
    return outcome ? *outcome
                   : entries[intern(answer.position)].status == Status::Played;
  };
  bool isProof = true;
  for (uint32_t id = 0; id < entries.size(); ++id) {
    if (entries[id].status != Status::Played)
      continue;
    Position position = Position::decode(positions[id]);
    rules.forEachChallenge(position, [&](auto, const Challenge &challenge) {
      rules.findAnswers(position, challenge, answers);
      isProof &= llvm::any_of(answers, isSafe);
    });
  }
  return isProof;
}

// Solves the game locally, as a greatest fixed point (as in Liu and Smolka,
// "Simple linear-time algorithms for minimal fixed points", 1998).
//
// 1. A position is taken to hold until it is refuted.
// 2. Playing a position makes an obligation of each of its challenges.
// 3. An obligation leans on one answer that is not refuted, and queues that
//    answer's position to be played.
// 4. An obligation with no answer left refutes its position. The obligations
//    that leaned on that position then look for other answers.
// 5. When the queue is empty, each played position that is not refuted holds.
//
// So only the positions that a proof needs are ever built. Positions are kept
// up to renaming, which tracks how the two sides' names correspond at no
// factorial cost.

#pragma once

#include "Equivalence/Game/Rules.h"

#include <deque>

namespace rtmpi::equiv {

class Game {
public:
  /// Gives the outcome of a pair without play, or nothing.
  using Oracle = std::function<std::optional<bool>(const Position &)>;

  Game(const Rules &rules, Oracle oracle, const Limits &limits)
      : rules(rules), oracle(std::move(oracle)), limits(limits) {}

  enum Outcome : uint8_t { Holds, Fails, OutOfWork, OutOfMemory };
  /// A small position costs one unit of `mostWork` each time it is met.
  Outcome decide(const Position &position, uint64_t mostWork = UINT64_MAX);

  /// For a position that was refuted in play: a challenge all of whose answers
  /// were refuted before it.
  Challenge refutationOf(const Position &position);

  /// Checks a proof, by playing each position that holds again.
  bool answersEveryChallenge();

private:
  static constexpr uint32_t none = UINT32_MAX;

  enum class Status : uint8_t { Idle, Queued, Played, Refuted };
  struct Entry {
    Status status = Status::Idle;
    /// The first obligation that leans on it; once refuted, the obligation that
    /// failed.
    uint32_t obligation = none;
  };
  /// A challenge that is to be answered.
  struct Obligation {
    uint32_t owner;
    Rules::ChallengeId challengeId;
    uint32_t next = none;
  };

  uint32_t intern(const Position &position);
  bool isNeeded(uint32_t id) const;
  void play(uint32_t id);
  void answer(uint32_t obligation, const Position &position,
              const Challenge &challenge);
  void refute(uint32_t id, uint32_t failed);

  const Rules &rules;
  Oracle oracle;
  const Limits &limits;
  uint64_t work = 0;
  sem::StateStore positions;
  sem::Encoder encoder;
  std::deque<Entry> entries;
  std::deque<Obligation> obligations;
  std::deque<uint32_t> queue;
  /// Obligations whose answer has fallen.
  std::deque<uint32_t> unanswered;
  std::vector<Answer> answers;
};

} // namespace rtmpi::equiv

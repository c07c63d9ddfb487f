// The bisimulation game over concrete names.
//
// A position holds if, for each of its challenges, some answer leads to a
// position that holds. Except under strong bisimilarity the graphs have no
// silent cycles, so the defender can be left to take its silent steps one at a
// time (Mateescu and Oudot, "Improved on-the-fly equivalence checking using
// Boolean equation systems", 2008). Whatever is not known about a side counts
// for the defender, so a position that fails does so in the whole system too.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Semantics/Orbits/OrbitGraph.h"

namespace rtmpi::equiv {

using sem::ConcreteState, sem::ConcreteStep, sem::StoredAction;
using sem::NameList, sem::OrbitGraph, sem::Renumbering;

struct Position {
  enum class Kind : uint8_t {
    /// The two states are to be equivalent.
    Pair,
    /// Weak only: the attacker has moved, and the defender, between silent
    /// steps, still owes `owed`. That is `tau` once it has answered.
    WeakAnswer,
    /// During a weak answer, the defender wants to rename a name that `owed`
    /// extrudes.
    /// It must show that it can never use the name, and then go on without it.
    Renaming,
  };

  Kind kind = Kind::Pair;
  std::array<ConcreteState, 2> states;
  unsigned attacker = 0;
  StoredAction owed;
  /// Of a renaming: the position in `owed` of the name to be renamed.
  uint32_t renamed = 0;
  /// Which side's graph each state is in. They are the same where a state is
  /// compared with its own renaming.
  std::array<uint8_t, 2> sides = {0, 1};

  /// With `keepsNames` off, positions that differ by a renaming get the same
  /// bytes.
  StringRef encode(sem::Encoder &encoder, bool keepsNames) const;
  static Position decode(StringRef bytes);
};

struct Challenge {
  unsigned attacker = 0;
  /// Has no edge if it is to diverge, or to go on with a weak answer.
  ConcreteStep step;
  bool isDivergence = false;
  /// Whether the attacker disputes that a renamed name is never used.
  bool isObjection = false;
};

struct Answer {
  enum class Role : uint8_t {
    /// The defender has done the action, or is on its way in a weak answer.
    Follows,
    /// It has taken a silent step, and the challenge stands.
    Defers,
    /// It has renamed a name that the attacker extrudes, and claims that this
    /// makes no difference.
    Renames,
  };

  Role role;
  Position position;
  /// New names that the defender chose silently, and those that they are not.
  SmallVector<uint32_t, 2> newNames = {};
  NameList oldNames = {};
};

class Rules {
public:
  /// Identifies a challenge of a position, also under a renaming.
  struct ChallengeId {
    uint32_t edge;
    uint32_t instance : 31, attacker : 1;
  };

  using Visitor = llvm::function_ref<void(ChallengeId, const Challenge &)>;

  /// The graphs must share their actions.
  Rules(Equivalence equivalence, std::array<const OrbitGraph *, 2> graphs)
      : equivalence(equivalence), graphs(graphs) {}

  Position start() const;

  /// Leaves out those that the defender may meet with steps that are not known.
  void forEachChallenge(const Position &position, Visitor visit) const;
  Challenge challengeAt(const Position &position,
                        ChallengeId challengeId) const;
  /// Lists the defender's answers, those most likely to hold first.
  void findAnswers(const Position &position, const Challenge &challenge,
                   std::vector<Answer> &answers) const;

  const Equivalence equivalence;
  const std::array<const OrbitGraph *, 2> graphs;
  /// If set, the game is that of a simulation: only this side challenges.
  std::optional<unsigned> onlyAttacker;

private:
  void forEachChallengeBy(const Position &position, unsigned attacker,
                          uint32_t edge, Visitor visit) const;
  void addSteps(Position after, unsigned defender, const StoredAction &action,
                Answer::Role role, std::vector<Answer> &answers) const;
  void addWeakAnswers(Position pending, std::vector<Answer> &answers) const;
  const OrbitGraph &graphOf(const Position &position, unsigned player) const {
    return *graphs[position.sides[player]];
  }
  const sem::Orbit &orbitOf(const Position &position, unsigned player) const {
    return graphOf(position, player).orbits[position.states[player].orbit];
  }
};

} // namespace rtmpi::equiv

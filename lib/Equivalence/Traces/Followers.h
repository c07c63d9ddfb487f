// The states that one side can be in after a trace of the other.
//
// A name that a follower chooses silently is one that the search knows, or else
// *hidden*: it stands for every other name, and so may still turn out to be any
// name that the trace brings in.

#pragma once

#include "Equivalence/Game/Game.h"
#include "Support/Budget.h"

namespace rtmpi::equiv {

constexpr uint32_t firstHidden = 1U << 28;

struct Followers {
  bool hasHiddenNames() const;

  /// Sorted, and closed under silent steps unless those are visible.
  std::vector<ConcreteState> states;
  /// The names that the states hold, and those that no hidden name stands for.
  NameList known;
};

class Tracker {
public:
  using States = std::vector<ConcreteState>;

  /// Follows with the graph of that `side` of `rules`.
  Tracker(const Rules &rules, unsigned side, Budget &budget,
          const Limits &limits);

  /// These two give nothing if a follower may have steps that are not known.
  /// `leader` has the names that the other side holds.
  std::optional<Followers> close(States states, ArrayRef<uint32_t> leader,
                                 ArrayRef<uint32_t> known = {});
  /// A machine can extrude a name that the trace has `shown` before. A follower
  /// that holds such a name but never uses it may first rename it.
  std::optional<Followers> follow(const Followers &followers,
                                  const ConcreteStep &step,
                                  ArrayRef<uint32_t> shown);

  /// Whether `state` can do `action` at once, perhaps after such a renaming.
  bool allows(const ConcreteState &state, const StoredAction &action);
  /// A name that `state` holds but never uses is as good as forgotten, so only
  /// its step that extrudes a new name in that place counts.
  bool extrudesIdleName(const ConcreteState &state, const StoredAction &action);
  bool isStable(const ConcreteState &state) const;
  bool canDiverge(const Followers &followers) const;
  /// Whether the followers hold more names than any one state could.
  bool holdTooManyNames(const Followers &followers, size_t leaderNames) const {
    return followers.known.size() > mostNames + leaderNames;
  }

  const OrbitGraph &graph;
  /// These are set by a renaming, and by one that may have been wrong.
  bool hasRenamed = false, hasRenamedOnTrust = false;

private:
  void reveal(States &states, uint32_t name);
  bool isIdle(const ConcreteState &state, uint32_t name);
  void addRenamed(States &states, uint32_t name);
  bool addSuccessors(const ConcreteState &state, const StoredAction &action,
                     ArrayRef<uint32_t> known, States &successors);
  bool canForget(const States &states, uint32_t name);

  const unsigned side;
  const bool hidesSilent, isComplete;
  uint32_t mostNames = 0;
  Budget &budget;
  /// Compares a follower with its own renaming.
  Game renamings;
};

/// What one side can refuse where the other cannot.
struct Refusal {
  enum Outcome : uint8_t {
    /// Some stable follower offers only what the leader offers.
    Matched,
    /// So it seems, but that follower may have steps that are not known.
    InDoubt,
    Unmatched,
  };

  Outcome outcome = Unmatched;
  /// If unmatched, each stable follower has one of these, and the leader none.
  std::vector<ConcreteStep> steps;
  /// Whether a step shows a new name that depends on a hidden one.
  bool showsHiddenName = false;
};

/// `leader` must be stable, and all its steps known. No name from `firstNew` on
/// may be in use.
Refusal findRefusal(Tracker &own, const ConcreteState &leader, Tracker &other,
                    const Followers &followers, uint32_t firstNew);

} // namespace rtmpi::equiv

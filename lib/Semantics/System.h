// The Semantics library says what processes and machines can do. Start here:
// `System` is the one interface through which both are explored, and it gives
// the steps (Step.h) of a state. The folders Process and Machine implement it.
// `Explorer` searches any system, `buildStateSpace` turns such a search into an
// `Lts`, and the folder Simulation follows single runs for `rtmpi run`.

#pragma once

#include "Semantics/Garbage.h"
#include "Semantics/StepList.h"

#include <functional>
#include <memory>

namespace rtmpi::sem {

/// A path has added components to a state, and can be taken again and again.
struct Growth {
  /// What `--garbage=drop` would make of the additions.
  enum Kind : uint8_t { Merges, MayDie, PilesUp };

  Kind kind;
  /// How many names the earlier state holds.
  uint32_t nameCount;
  /// Whether the additions might stop a later round from extruding a pool name.
  bool mayDrainPool;
};

/// A state is a byte string in canonical form: two states are the same string
/// exactly if they differ by a renaming of free and private names.
class System {
public:
  /// The universe must cover the model; both must outlive the system.
  System(const Universe &universe, const Limits &limits)
      : universe(universe), limits(limits) {}
  virtual ~System() = default;

  /// The initial state holds no free names.
  virtual Expected<std::string> initialState() = 0;

  /// Replaces `steps` by those of `state`, up to renaming of the names that
  /// they bring in.
  virtual Error findSteps(StringRef state, StepList &steps) = 0;

  // A system that is only searched needs none of the methods below.

  /// The term or configuration, on one line.
  virtual std::string describe(StringRef, NameSpeller) { return {}; }
  /// Gives a phrase such as "12 components", for messages about limits.
  virtual std::string describeSize(StringRef state) {
    return std::to_string(state.size()) + " bytes";
  }
  /// Gives the place in the source that offers a step.
  virtual SMLoc locate(const Step &) const { return {}; }

  /// Gives something if `descendant` is `ancestor` and more, up to renaming.
  /// A system in which that never happens uses the budget up.
  virtual std::optional<Growth>
  findGrowth(StringRef /*ancestor*/, StringRef /*descendant*/, Budget &budget) {
    budget.exhaust();
    return std::nullopt;
  }
  /// Shows what is added, for two states in which `findGrowth` has found it.
  virtual std::string describeGrowth(StringRef, StringRef) { return {}; }

  /// Whether a machine can go on from `state` to write on ever more cells. It
  /// may say no when that is so, and takes no account of a pool.
  virtual bool canFillTape(StringRef) { return false; }

  virtual bool dropsGarbage() const { return false; }
  /// Whether dropping garbage would change the state, or the code that it runs.
  virtual bool holdsGarbage(StringRef) { return false; }

  /// A system with the same states for another thread, which gives up on a
  /// state that needs much more than `mostBytes`. Null if the states refer to a
  /// table that the system adds to.
  virtual std::unique_ptr<System> fork(size_t /*mostBytes*/) const {
    return nullptr;
  }

  /// Lets states be stored in fewer bytes, if a trial shows that this pays.
  /// States that were given out before no longer count.
  virtual void packStatesIfThatPays() {}
  /// The size of `state`, or of the state that it is the packed form of.
  virtual size_t lengthOf(StringRef state) { return state.size(); }

  /// What the system holds for the states that it has produced.
  virtual size_t memoryUsed() const { return 0; }

  const Universe &universe;
  const Limits limits;
  /// If set, an `Explorer` makes these actions silent (Hiding.h).
  std::function<bool(const Action &)> isHidden;
};

Expected<std::unique_ptr<System>>
makeSystem(ModelRef model, const Universe &universe, const Limits &limits,
           InertSteps inertSteps = InertSteps::Keep,
           Garbage garbage = Garbage::Keep);

} // namespace rtmpi::sem

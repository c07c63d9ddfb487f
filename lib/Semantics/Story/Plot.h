// The steps of a real process that a story is made of, before they are put
// into words.

#pragma once

#include "Semantics/Process/Display/Narrator.h"
#include "Semantics/Story/Story.h"

#include <array>

namespace rtmpi::sem {

/// A state whose components can be recognised again in a shorter run.
struct Scene {
  /// The event that made a component, and its number among those it made.
  using Birth = std::pair<uint32_t, uint32_t>;

  std::array<Birth, 2> actorsOf(const Narrator::Move &move) const {
    return {births[move.places[0]], births[move.places[1]]};
  }

  NamedState state;
  /// Each atom has one.
  std::vector<Birth> births = {};
  uint32_t lastEvent = 0;
};

/// A tree of the steps that have been tried.
class Plot {
public:
  explicit Plot(Narrator &narrator) : narrator(narrator), events(1) {}

  Scene start();
  /// Takes `moves[chosen]`, as `stage` or else as a silent step before the
  /// next. An inert step is told only if another step needs it.
  std::optional<Scene> take(const Scene &scene, ArrayRef<Narrator::Move> moves,
                            size_t chosen, const Outline::Stage *stage,
                            bool isInert);
  /// Adds the steps that lead to `end`. A loop starts after the event `entry`.
  void narrate(const Scene &end, std::optional<uint32_t> entry, bool tellsAll,
               Story &story);

private:
  struct Event {
    uint32_t previous = 0;
    const Outline::Stage *stage = nullptr;
    std::array<Scene::Birth, 2> actors = {};
    /// Its position among the moves of those actors.
    uint32_t rank = 0;
    bool isNeeded = false;
  };

  std::optional<Scene> after(const Scene &scene, const Narrator::Move &move,
                             uint32_t event);

  Narrator &narrator;
  std::vector<Event> events;
};

} // namespace rtmpi::sem

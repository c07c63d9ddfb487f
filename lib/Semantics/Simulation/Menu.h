// What can be done next, for a person to choose from.

#pragma once

#include "Semantics/Simulation/Walks.h"

namespace rtmpi::sem {

/// An action, or all the inputs of one length on one channel.
struct MenuEntry {
  trace::Event action;
  /// The objects that the user is to name.
  std::vector<size_t> gaps;

  std::string text() const { return trace::spell(action, gaps); }
};

/// The actions that `sources` offer, each once and sorted by their text.
Expected<std::vector<MenuEntry>> listActions(Simulator &simulator,
                                             ArrayRef<Situation> sources,
                                             SilentSteps silentSteps);

class Menu {
public:
  /// Looks through hidden silent steps for as long as a person would wait.
  static Expected<Menu> create(Simulator &simulator, const Situation &start,
                               SilentSteps silentSteps);

  /// The ways to perform `action`, which need not be listed. Where silent steps
  /// are hidden, one is left out if they lead to it from another.
  Expected<std::vector<Leg>> outcomesOf(const trace::Event &action);
  /// One of the last outcomes, with the silent steps of a process that come
  /// before it. Those of a machine stay in the outcome's count of steps.
  Path pathTo(const Leg &outcome);

  std::vector<MenuEntry> entries;
  /// The limit that kept it from seeing all that silent steps reach, if any.
  std::optional<std::string> limitReached;

private:
  Menu(Simulator &simulator, const Situation &start, SilentSteps silentSteps)
      : simulator(&simulator), start(start), silentSteps(silentSteps) {}

  Expected<std::vector<Leg>> searchFor(const trace::Event &action);
  void dropReachable(std::vector<Leg> &outcomes);

  Simulator *simulator;
  Situation start;
  SilentSteps silentSteps;
  std::vector<Situation> sources;
  /// For each of `sources`, this is the number of steps that lead there.
  std::vector<uint64_t> distances;
  /// For the key of each of the last outcomes, its position in `sources`.
  llvm::StringMap<size_t> sourceOf;
  /// The way to the last outcome, if it took a search beyond `sources`.
  Path searched;
};

} // namespace rtmpi::sem

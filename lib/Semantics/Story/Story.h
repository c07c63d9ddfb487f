// Tells a run of a model in full: every step, and who sent what to whom.
//
// A search for a verdict skips inert steps and drops garbage, so the path that
// it finds is only an *outline* of a run. Every command that has found one
// hands it to `tell`.

#pragma once

#include "Semantics/Simulation/Search.h"

namespace rtmpi::sem {

struct Outline {
  /// One step of the system that was searched.
  struct Stage {
    trace::Event action;
    /// Whether the action is visible in the model, but was taken as silent.
    bool isHidden = false;
    /// Where it leads, and a spelling for each free name there. It is empty
    /// for one that a machine has chosen and not shown yet.
    std::string state = {};
    std::vector<std::string> names = {};
  };

  std::vector<Stage> stages;
  /// The stages from here on lead back to where they start, up to renaming.
  std::optional<size_t> loopStart = {};
  /// Whether the story must also take the inert steps that follow the last
  /// stage, because it is about a state without silent steps.
  bool endsAtRest = false;
  /// Whether the stages are single steps, to which the story may add none.
  bool listsEveryStep = false;
};

using trace::Story;

/// `outline` is a path from the initial state of `searched`, which is a system
/// of `model`. Its universe may have constants that the model lacks. The story
/// ends in a state that is equivalent to the outline's last. If that is a stuck
/// process, `end` can get its term.
Story tell(ModelRef model, System &searched, const Outline &outline,
           std::optional<StuckTerm> *end = nullptr);

/// Adds the stages from `first` on as they are, without saying who acts.
void listStages(const Outline &outline, size_t first, Story &story);

/// The two halves of `tell`. Each takes the steps of `real`, and returns how
/// many stages it has told. If it gives up, it marks a gap in the story.
size_t tellProcess(Simulator &real, System &searched, const Outline &outline,
                   Story &story, std::optional<StuckTerm> *end);
size_t tellMachine(Simulator &real, System &searched, const Outline &outline,
                   Story &story);

/// What `Narrator::retake` is to a process.
bool retake(Simulator &machine, Situation &situation,
            const trace::Event &action, const trace::Deed &deed);

/// The outline of a path that was found in the system of `simulator`.
Outline outlineOf(Simulator &simulator, ArrayRef<Leg> path);
void hideAllBut(ArrayRef<trace::Event> visible, Outline &outline);

} // namespace rtmpi::sem

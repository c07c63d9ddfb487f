// The two halves of `tell`. Each takes the steps of `real`, and returns how
// many stages it has told. If it gives up, it marks a gap in the story.

#pragma once

#include "Semantics/Simulation/Search.h"
#include "Semantics/Story/Story.h"

namespace rtmpi::sem {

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

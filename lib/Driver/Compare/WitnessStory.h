// The run behind a trace that tells two sides apart.

#pragma once

#include "Driver/Options.h"
#include "Equivalence/Witness/Witness.h"
#include "IR/Trace/Story.h"

namespace rtmpi::driver {

struct WitnessStory {
  trace::Story story;
  /// Whether it goes on to the refusal or divergence, if the witness has one.
  bool showsEnd;
};

/// Gives nothing if the search for a run of `model` reaches a limit. With
/// `hasLabels`, the actions of the witness are labels of a state space.
std::optional<WitnessStory> tellWitness(const equiv::TraceWitness &witness,
                                        bool hasLabels, ModelRef model,
                                        equiv::Equivalence equivalence,
                                        const Options &options);

} // namespace rtmpi::driver

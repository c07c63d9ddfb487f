// Adapts the passes of lib/Passes to the driver. Each says here what it
// promises about its result, and what it needs of its input.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Options.h"

#include <deque>

namespace rtmpi::driver {

/// Holds every stage of a translation, input first, because a later stage may
/// refer to an earlier one.
using Stages = std::deque<Artifact>;

/// Says how the last stage relates to an earlier one. `--verify` checks this.
struct Promise {
  equiv::Equivalence equivalence = equiv::Equivalence::Strong;
  /// The stage to compare with. A pass that is meant to change the labels, as
  /// hiding is, names its own result. Any other leaves this 0.
  size_t originalStage = 0;
  /// Whether the labels of actions that do not carry one name may change.
  bool rewritesTuples = false;
  /// Whether the result is a machine that can only be tested, by steering it.
  bool needsSteering = false;
};

/// Holds what a pass works with. The options are the pass's own copy.
struct Job {
  template <typename IR>
  IR &last() {
    return std::get<IR>(stages.back());
  }

  /// Adds `result` as a stage, unless it is a failure.
  template <typename Result>
  Expected<Promise> add(Result result, Promise promise) {
    if (Error error =
            toArtifact(std::move(result)).moveInto(stages.emplace_back()))
      return error;
    return promise;
  }

  Stages &stages;
  TranslateOptions options;
  Diagnostics &diagnostics;
};

struct Pass {
  /// Messages call the pass by this name.
  StringRef name;
  /// Adds a stage, or changes the last one in place.
  Expected<Promise> (*run)(Job job);
  /// If every pass allows it, exploration packs the transitions into a small
  /// form that only the writer of `.aut` files can read.
  bool allowsPackedTransitions = false;
};

namespace passes {
extern const Pass rtmToPi, toCore, piToRtm, specification;
extern const Pass reducedMachine, reducedToPi;
extern const Pass addingNames, exploration, explorationForPicture;
extern const Pass hiding, silentLabel, reduction, renumbering, declarability;
} // namespace passes

} // namespace rtmpi::driver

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

/// What `--verify` holds the output to. It starts as strong bisimilarity with
/// the input, and each pass changes what it does not keep.
struct Promise {
  /// One of the stages.
  const Artifact *reference = nullptr;
  equiv::Equivalence equivalence = equiv::Equivalence::Strong;
  /// Says how the reference differs from the input, as in "up to ...".
  std::string proviso = {};
  /// If no comparison can handle the output, this tests it instead.
  std::function<Error(const Artifact &output)> test = nullptr;
};

/// Holds what a pass works with. The options are the pass's own copy.
struct Job {
  template <typename IR>
  IR &last() {
    return std::get<IR>(stages.back());
  }

  /// Adds `result` as a stage, unless it is a failure. It is equivalent to the
  /// stage before by `kept`.
  template <typename Result>
  Error add(Result result, equiv::Equivalence kept) {
    promise.equivalence = std::max(promise.equivalence, kept);
    return toArtifact(std::move(result)).moveInto(stages.emplace_back());
  }

  Stages &stages;
  Promise &promise;
  TranslateOptions options;
  Diagnostics &diagnostics;
};

struct Pass {
  /// Messages call the pass by this name.
  StringRef name;
  /// Adds a stage, or changes the last one in place.
  Error (*run)(Job job);
  /// If every pass allows it, exploration packs the transitions into a small
  /// form that only the writer of `.aut` files can read.
  bool allowsPackedTransitions = false;
  /// Whether, as the pass of a flag, it runs before those of the route.
  bool isEarly = false;
};

namespace passes {
extern const Pass rtmToPi, toCore, piToRtm, specification;
extern const Pass reducedMachine, reducedToPi;
extern const Pass addingNames, exploration, explorationForPicture;
extern const Pass hiding, silentLabel, reduction, renumbering, declarability;
} // namespace passes

} // namespace rtmpi::driver

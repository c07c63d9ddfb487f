// The parts of a translation: the passes that lead from one format to another,
// tidying, `--verify` and `--formulas`.

#pragma once

#include "Driver/Importer.h"
#include "Driver/Outputs.h"
#include "Semantics/LeastPool.h"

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

/// A pass adds a stage, or changes the last one in place.
using Pass = Error(Job job);

/// These adapt the passes of lib/Passes to the driver.
namespace passes {
Pass rtmToPi, toCore, piToRtm, specification, reducedMachine, reducedToPi;
Pass addingNames, exploration, explorationForPicture;
Pass hiding, silentLabel, reduction, renumbering, declarability;
} // namespace passes

struct Pipeline {
  /// Chooses the passes. It refuses, or warns of, the options that none of them
  /// would use.
  static Expected<Pipeline> plan(const Format &from, const Format &to,
                                 const TranslateOptions &options,
                                 Diagnostics &diagnostics);

  /// Runs each pass and verifies the IR that it leaves. Returns what the passes
  /// promise together.
  Expected<Promise> run(Stages &stages, TranslateOptions options,
                        Diagnostics &diagnostics) const;

  /// Messages call each pass by the name beside it.
  std::deque<std::pair<std::string, Pass *>> steps = {};
};

/// Whether tidying may write the source as it is, with nothing expanded.
inline bool mayWriteTree(const Format &from, const TranslateOptions &options) {
  return from.readSyntax && !options.expands && !options.core;
}

/// `result` is what the passes have made of the `input`, which `importer` read.
void writeTidied(const Input &input, const Artifact &result, bool keepsComments,
                 const TranslateOptions &options, Importer &importer,
                 Diagnostics &diagnostics, raw_ostream &out);

/// Reads `text`, the output in the format `to`, and checks that it keeps
/// `promise`. A note says what was proved. `path` is that of the input.
Error verifyOutput(StringRef path, const Promise &promise, const Format &to,
                   StringRef text, const TranslateOptions &options,
                   Diagnostics &diagnostics);

/// `translate --formulas`: the pool that a model's assertions need, their
/// files, and warnings where mCRL2 may answer otherwise than `rtmpi test`.
struct FormulaExport {
  /// Keeps the assertions that are formulas about `model`, and gives the model
  /// their constants. Leaves in `options` the pool that it has chosen.
  Error prepare(Artifact &model);
  /// The formulas' files are known only once the input is read, so they are
  /// held against the other `outputs` and the `sources` here.
  Error write(const Stages &stages, ArrayRef<std::string> sources,
              Outputs &outputs) const;

  Error choosePool(ModelRef model);
  std::string findDoubt(const claim::Assertion &assertion, bool isTruncated,
                        bool extrudes) const;

  TranslateOptions &options;
  Diagnostics &diagnostics;
  std::vector<claim::Assertion> assertions = {};
  /// It is missing if the search for it has reached a limit.
  std::optional<sem::PoolDemand> demand = {};
};

} // namespace rtmpi::driver

// The parts of `rtmpi compare` that other commands share: the comparison, and
// its result as it is written for a person.

#pragma once

#include "Driver/Formats.h"
#include "Equivalence/Compare.h"

namespace rtmpi::driver {

/// Says what was compared.
struct Subject {
  bool isOneWay() const { return refinement && !refinement->isMutual; }

  std::array<std::string, 2> names;
  equiv::Equivalence equivalence = equiv::Equivalence::Branching;
  /// Qualifies the verdict, such as "with --names=2". May be empty.
  std::string proviso = {};
  /// The locations in a witness point into these sources.
  SmallVector<const llvm::SourceMgr *, 2> sources = {};
  /// If set, this takes the place of the equivalence.
  std::optional<equiv::Refinement> refinement = {};
  std::optional<unsigned> depth = {};
  /// Whether it is enough to cover that depth and find no difference.
  bool isBounded = false;
};

/// Whether the comparison is a success, by a proof or within the bound.
bool isSuccess(const equiv::Comparison &comparison, const Subject &subject);

/// Returns words such as "within 3 visible actions".
std::string describeDepth(unsigned depth);
/// Returns words such as "bounded: no deadlock within 3 visible actions".
std::string boundedVerdict(StringRef fault, unsigned depth);

/// Returns words such as "branching bisimilar", and then the proviso.
std::string describeRelation(const Subject &subject);

/// Returns words such as "no difference within 3 visible actions".
std::string describeReach(const equiv::Comparison &comparison);

/// Says what left a comparison undecided.
std::string describeObstacle(const equiv::Comparison &comparison,
                             const Subject &subject);

/// Lists the actions in the order in which the witness mentions them.
std::vector<const equiv::WitnessAction *>
actionsOf(const equiv::Witness &witness);

/// Prints why the sides differ, in whole lines.
void printWitness(const equiv::Comparison &comparison, const Subject &subject,
                  raw_ostream &out);

/// Prints a line that starts with the verdict's word, such as `equivalent:` or
/// `violates:`, and then the reasons.
void printVerdict(const equiv::Comparison &comparison, const Subject &subject,
                  raw_ostream &out);

/// The run behind a trace that tells two sides apart.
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

/// Records the question in `subject`, and may use up a side that is a state
/// space.
Expected<equiv::Comparison> compareParsed(Artifact &left, Artifact &right,
                                          const CompareOptions &options,
                                          Subject &subject,
                                          Diagnostics &diagnostics);

} // namespace rtmpi::driver

// Decides the assertions of one file, each with the search that suits it.

#pragma once

#include "Driver/Importer.h"
#include "Logic/Checker.h"

namespace rtmpi::driver {

/// The outcome is that of the claim, also under `refute`.
struct Finding : logic::Outcome {
  /// Whole lines that say what the story shows, or that stand in for one.
  std::string explanation = {};
  /// Qualifies the verdict, such as "with --names=2". May be empty.
  std::string proviso = {};
};

class Judge {
public:
  Judge(ClaimedModel &file, const Options &options, Diagnostics &diagnostics);

  /// Takes each assertion of the file once.
  Finding decide(const claim::Assertion &assertion);

private:
  /// What the assertions about one model share.
  struct Share {
    std::vector<std::string> constants;
    const claim::Assertion *lastUser = nullptr;
    std::optional<logic::Checker> checker;
  };

  ModelRef subjectOf(const claim::Assertion &assertion) const;
  Finding checkFormula(const claim::Assertion &assertion, logic::Scope scope);
  Expected<Finding> searchForDeadlock(const claim::Assertion &assertion,
                                      logic::Scope scope);
  Expected<Finding> compare(const claim::Assertion &assertion);
  Expected<Finding> dispatch(const claim::Assertion &assertion);

  Artifact &artifact;
  /// Null unless the file is a state space.
  sem::StateSpace *space;
  ArrayRef<rtm::Machine> importedMachines;
  const Options &options;
  Diagnostics &diagnostics;
  /// The key is the text of the process after `for`, or empty.
  std::map<std::string, Share> shares;
};

} // namespace rtmpi::driver

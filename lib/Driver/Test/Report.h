// What `rtmpi test` says of an assertion that it has decided.

#pragma once

#include "Driver/Test/Judge.h"
#include "Support/PlaceFinder.h"

namespace rtmpi::driver {

struct Report {
  /// `Success`, `Difference`, or `LimitReached` if it is undecided.
  ExitCode result() const;
  /// The run that goes against the claim or the refutation. May be null.
  const sem::Story *counterexample() const;

  /// One line that says what the counterexample shows.
  std::string moral() const;

  void writeText(bool namesFile, raw_ostream &out) const;
  void writeJson(raw_ostream &out) const;
  /// Writes the counterexample, and all else as comments.
  void writeTrace(raw_ostream &out) const;

  StringRef file;
  const claim::Assertion &assertion;
  std::optional<PlaceFinder::Place> place;
  Finding finding;
};

} // namespace rtmpi::driver

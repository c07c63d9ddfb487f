// The result of a comparison, written for a person.

#pragma once

#include "Equivalence/Compare.h"

#include "llvm/Support/SourceMgr.h"

namespace rtmpi::driver {

/// What was compared.
struct Subject {
  std::array<std::string, 2> names;
  equiv::Equivalence equivalence = equiv::Equivalence::Branching;
  /// Qualifies the verdict, such as "with --names=2". May be empty.
  std::string proviso = {};
  /// Those that the witness points into.
  SmallVector<const llvm::SourceMgr *, 2> sources = {};
};

/// Such as "branching bisimilar", and then the proviso.
std::string describeRelation(const Subject &subject);

/// Such as "no difference within 3 visible actions".
std::string describeReach(const equiv::Comparison &comparison);

/// Why the sides differ, in whole lines.
void printWitness(const equiv::Comparison &comparison, const Subject &subject,
                  raw_ostream &out);

/// A line that starts with `equivalent:`, `different:` or `undecided:`, and
/// then the reasons.
void printVerdict(const equiv::Comparison &comparison, const Subject &subject,
                  raw_ostream &out);

} // namespace rtmpi::driver

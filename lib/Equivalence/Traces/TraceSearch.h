// Looks for a shortest trace after which one side can do, refuse or diverge as
// the other cannot. That decides a refinement, and explains most differences.

#pragma once

#include "Equivalence/Witness/Presenter.h"

namespace rtmpi::equiv {

struct TraceFindings {
  std::optional<Witness> witness;
  /// The length of the shortest trace after which something was left unchecked.
  /// With neither this nor a witness, the refinement holds.
  std::optional<unsigned> firstDoubt;
  /// The limit that ended the search, if one did.
  std::string obstacle;
};

/// With a `refinement`, the rules must be those of `DivergencePreserving`.
/// Without one, a bounded search looks for a trace that tells the sides apart
/// under the equivalence of `rules`, and that `run` confirms.
TraceFindings searchTraces(const Rules &rules,
                           std::optional<Refinement> refinement,
                           const Presenter &presenter, const Limits &limits);

/// Whether the other side simulates `side` in a way that proves the preorder.
/// That can succeed where the search above never ends. Both graphs must be
/// complete.
bool isSimulated(const Rules &rules, unsigned side, Preorder preorder,
                 const Limits &limits);

} // namespace rtmpi::equiv

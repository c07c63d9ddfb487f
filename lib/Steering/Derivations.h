// The derivations that the machine is steered to guess.

#pragma once

#include "Steering/Terms.h"
#include "Support/Limits.h"

namespace rtmpi::guess {

struct Derivation;
using DerivationRef = std::shared_ptr<const Derivation>;
using Steps = std::vector<DerivationRef>;

/// An instance of a rule of Table 1, with the derivations of its premises.
struct Derivation {
  TermRef source;
  TapeAction action;
  TermRef target;
  SmallVector<DerivationRef, 2> premises = {};
};

Tokens encode(const Derivation &derivation);

struct NameChoices {
  /// What an input may receive.
  std::vector<std::string> received = {};
  /// What a bound output may call its name; those free in the term are passed
  /// over. If there are none, it keeps its binder's spelling where it can.
  std::vector<std::string> extruded = {};
};

/// One derivation for each way that `term` can act and each choice of a name:
/// silent steps, then inputs, free outputs and bound outputs. Alpha is used
/// only where a binder must be renamed. `limits` bounds the inferences.
Expected<Steps> deriveTransitions(const TermRef &term, const NameChoices &names,
                                  const Limits &limits = {});

} // namespace rtmpi::guess

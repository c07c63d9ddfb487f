// Random terms, derivations and near misses for the guessing machine.
//
// There are only three names, so that shadowing and capture are common.

#pragma once

#include "Unit/Support/NaiveSyntax.h"
#include "Unit/Support/Random.h"

namespace rtmpi::test::naive {

/// Every sign but `#`, and every name that the generators use.
const Tokens &guessableTokens();

/// With `guardedSums`, a summand is `0`, a prefix or a sum, as in the paper.
Process randomProcess(Random &random, unsigned depth, bool guardedSums = false);

struct ProofShape {
  /// Of the derivation, and of the terms that it is padded with.
  unsigned height = 0, termDepth = 0;
  /// The chance that an inference is altered. Those below it are built on the
  /// altered one, so that no other error hides this one.
  unsigned flawPercent = 0;
};

/// Is in the grammar. Pays no heed to side conditions, so it may be wrong even
/// without a flaw.
Proof randomProof(Random &random, ProofShape shape);

/// Replaces, inserts or deletes one part.
Process mutate(Random &random, Process process);
Tokens mutate(Random &random, Tokens tokens);

/// Every substitution, insertion and deletion of one sign, and every
/// truncation.
std::vector<Tokens> neighbours(const Tokens &tokens);

} // namespace rtmpi::test::naive

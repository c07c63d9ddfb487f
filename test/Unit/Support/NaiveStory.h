// Checks the run that explains a verdict against the naive semantics.

#pragma once

#include "Logic/Checker.h"
#include "Unit/Support/NaiveLogic.h"

namespace rtmpi::test::naive {

unsigned countVisible(const sem::Story &story);

/// Expects that the model can do the story's actions and repeat its loop, and
/// that the reason is true of that run. Without a story, the run is empty.
void expectConfirmed(Worlds &worlds, const claim::Formula &formula,
                     const logic::Outcome &outcome);

} // namespace rtmpi::test::naive

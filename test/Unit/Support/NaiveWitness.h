// Evaluates witnesses on the naive semantics.

#pragma once

#include "Equivalence/Witness/Witness.h"
#include "Unit/Support/NaiveGame.h"

namespace rtmpi::test::naive {

/// Asks `otherName` for each name of the action that is no constant.
Action resolveWith(const equiv::WitnessAction &written, Constants &constants,
                   llvm::function_ref<Name(const std::string &)> otherName);

/// `point` holds no names.
bool holds(const equiv::Witness &witness, const Point &point, Game &game);

/// Whether the sides differ in a trace of at most `length` actions, with at
/// most three names and extruding only new ones. Where divergence is preserved,
/// it counts as a last action.
bool differInTrace(const Point &left, const Point &right, size_t length,
                   Game &game);

} // namespace rtmpi::test::naive

// What the properties share: a reference state space, and assertions against
// it.

#pragma once

#include "Unit/Support/NaiveEquivalence.h"
#include "Unit/Support/NaiveStateSpace.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

namespace rtmpi::test {

/// Compares whole systems, or only up to the depth of `view` if it has one.
testing::AssertionResult agree(naive::Equivalence equivalence,
                               const lts::Lts &expected, const lts::Lts &actual,
                               View view = {});

/// A naive state space, and the view that it shows.
struct Reference {
  /// What a check against it is worth.
  Sample worth() const;

  lts::Lts lts;
  View view;
};

/// The whole state space if the oracle can build it, or else its beginning.
std::optional<Reference> reference(const naive::Model &model, View view,
                                   size_t effort = naive::defaultEffort);

} // namespace rtmpi::test

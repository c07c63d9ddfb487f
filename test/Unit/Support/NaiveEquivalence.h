// The four bisimilarities, decided the slow way.

#pragma once

#include "IR/Lts/Lts.h"

#include <optional>

namespace rtmpi::test::naive {

enum class Equivalence : uint8_t {
  Strong,
  DivergencePreserving,
  Branching,
  Weak,
};

/// Labels are compared by their text; `truncated` is one like any other.
bool equivalent(Equivalence equivalence, const lts::Lts &left,
                const lts::Lts &right);

/// The behaviour up to `depth` visible actions, with the silent steps after the
/// last. Systems that are equivalent stay so, however they were cut off further
/// on. Nothing if a `truncated` state, which is unknown, comes too early.
std::optional<lts::Lts> project(const lts::Lts &system, unsigned depth);

} // namespace rtmpi::test::naive

// State spaces built from the naive semantics.

#pragma once

#include "IR/Lts/Lts.h"
#include "Unit/Support/NaiveState.h"
#include "Unit/Support/View.h"

namespace rtmpi::test::naive {

struct Model {
  Model(ModelRef model, EndBlanks endBlanks = EndBlanks::Dropped);
  Model(const pi::Module &process, RuleLog &log);

  Constants constants;
  StatePtr initial;
};

/// A search gives up after spelling out keys of this length in total.
constexpr size_t defaultEffort = 40'000;

/// Nothing if the search gives up.
std::optional<lts::Lts> stateSpace(const Model &model, View view,
                                   size_t effort = defaultEffort);

/// The size of the least pool that loses no transition up to renaming.
std::optional<unsigned> leastPool(const Model &model);

} // namespace rtmpi::test::naive

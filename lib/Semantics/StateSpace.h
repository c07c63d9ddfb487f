// Turns a process or a machine into a finite transition system.

#pragma once

#include "IR/Lts/PackedTransitions.h"
#include "IR/Model.h"
#include "Semantics/Garbage.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

#include <functional>
#include <optional>

namespace rtmpi::sem {

struct StateSpaceOptions {
  /// How infinitely many names become finitely many labels.
  enum class Names : uint8_t { LeastPool, Pool, Orbits };

  Names names = Names::LeastPool;
  unsigned poolSize = 0;
  /// The number of visible actions to look ahead.
  std::optional<unsigned> depth;
  Limits limits;
  InertSteps inertSteps = InertSteps::Keep;
  Garbage garbage = Garbage::Auto;
  /// Whether the transitions may be left in `StateSpace::packed`.
  bool isOnlyWritten = false;
};

struct StateSpace {
  lts::Lts lts;
  /// A state's term or configuration, on one line. Refers to the model.
  std::function<std::string(lts::StateId)> describe;
  /// If set, it holds the transitions instead of `lts`.
  std::optional<lts::PackedTransitions> packed = {};
};

/// Reports the pool that it chose, false deadlocks and cut-off states through
/// `diagnostics`. Fails only with a `LimitError`.
Expected<StateSpace> buildStateSpace(ModelRef model,
                                     const StateSpaceOptions &options,
                                     Diagnostics &diagnostics);

} // namespace rtmpi::sem

// What flows from a frontend through the passes to a backend.

#pragma once

#include "Driver/Failure.h"
#include "IR/Linear/LinearProcess.h"
#include "Semantics/StateSpace.h"

#include <variant>

namespace rtmpi::driver {

using Artifact =
    std::variant<pi::Module, rtm::Machine, sem::StateSpace, linear::Process>;

/// Names the alternatives of `Artifact` that a file can hold, in the same
/// order.
enum class ArtifactKind : uint8_t { Process, Machine, StateSpace };

/// `artifact` must hold a process or a machine.
inline ModelRef modelOf(const Artifact &artifact) {
  const auto *process = std::get_if<pi::Module>(&artifact);
  return process ? ModelRef(*process) : std::get<rtm::Machine>(artifact);
}

/// An empty `result` is a failure that has been reported already.
template <typename IR>
Expected<Artifact> toArtifact(std::optional<IR> result) {
  if (!result)
    return alreadyReported();
  return Artifact(std::move(*result));
}

template <typename IR>
Expected<Artifact> toArtifact(Expected<IR> result) {
  if (!result)
    return result.takeError();
  return Artifact(std::move(*result));
}

} // namespace rtmpi::driver

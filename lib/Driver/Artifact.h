// What flows from a frontend through the passes to a backend.

#pragma once

#include "Driver/Failure.h"
#include "Semantics/StateSpace.h"

#include <variant>

namespace rtmpi::driver {

using Artifact = std::variant<pi::Module, rtm::Machine, sem::StateSpace>;

/// The alternatives of `Artifact`.
enum class ArtifactKind : uint8_t { Process, Machine, StateSpace };

/// For a stage that reports its own failures.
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

// A search of a model for its state space, which each round of a comparison
// takes further.

#pragma once

#include "Semantics/LtsBuilder.h"

#include "llvm/ADT/BitVector.h"

namespace rtmpi::equiv {

struct ModelSearch {
  ModelSearch(sem::Garbage garbage, std::optional<unsigned> depthLimit,
              sem::Universe universe)
      : garbage(garbage), depthLimit(depthLimit),
        universe(std::move(universe)) {}

  /// Gives all that has been found once the states up to `depth` are visited.
  /// The others are marked as truncated.
  Expected<lts::Lts> exploreTo(unsigned depth) {
    Error error = explorer->run([&](const sem::Expansion &expansion) {
      builder.add(expansion);
      isVisited.resize(explorer->stateCount());
      isVisited.set(expansion.source.index());
      if (explorer->depth() > depth)
        explorer->stop();
      return builder.memoryUsed();
    });
    if (error)
      return error;
    const lts::Lts &found = builder.soFar();
    lts::Lts space;
    space.labels = found.labels.clone();
    space.transitions = found.transitions;
    space.stateCount = isVisited.size();
    for (uint32_t i = 0; i < space.stateCount; ++i)
      if (lts::StateId state(i); !isVisited[i])
        space.transitions.push_back({state, lts::Lts::truncated, state});
    return space;
  }

  sem::Garbage garbage;
  std::optional<unsigned> depthLimit;
  sem::Universe universe;
  sem::LtsBuilder builder{universe};
  sem::Setback setback = {};
  std::unique_ptr<sem::System> system = nullptr;
  std::optional<sem::Explorer> explorer = {};
  llvm::BitVector isVisited = {};
};

} // namespace rtmpi::equiv

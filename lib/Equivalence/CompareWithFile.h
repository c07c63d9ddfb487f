// Compares a process or a machine with a state space, by their labels.

#pragma once

#include "Equivalence/Compare.h"
#include "Semantics/StateSpace.h"

namespace rtmpi::equiv {

struct FileOptions {
  Equivalence equivalence;
  /// The least pool stands for the names that suit both sides.
  sem::StateSpaceOptions exploration;
  bool isFileLeft;
  /// Makes actions silent, in the file and in each state space of the model.
  llvm::function_ref<void(lts::Lts &)> hide;
  std::optional<Refinement> refinement = {};
  bool endsAtDepth = false;
};

struct FileComparison {
  Comparison comparison;
  /// The names and the garbage with which the verdict holds.
  sem::StateSpaceOptions chosen;
  /// If set, the choice of names is the obstacle: the sides differ with the
  /// chosen pool, but not with this smaller one, which the file's labels show.
  std::optional<unsigned> rivalPool = {};
};

FileComparison compareWithFile(ModelRef model, lts::Lts file,
                               FileOptions options);

bool hasTruncatedStates(const lts::Lts &system);

} // namespace rtmpi::equiv

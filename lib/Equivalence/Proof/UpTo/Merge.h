// Finds the definitions that two processes have in common, and puts both
// processes into one module, where their states can be compared.
//
// Two definitions are *identical* if they differ only in the spelling of bound
// names and in the grouping of `+`, `|` and `new`, and call identical
// definitions in the same places. That is strong bisimilarity on the call
// graph, so partition refinement finds it in nearly linear time.

#pragma once

#include "IR/Pi/Pi.h"

#include <array>

namespace rtmpi::equiv::upto {

struct MergedModule {
  /// Its `init` runs both sides, so that a flow analysis covers both.
  pi::Module module;
  /// The `init` of each side, as a definition without parameters.
  std::array<pi::DefinitionId, 2> roots;
};

bool areIdentical(const pi::Module &left, const pi::Module &right);
/// Keeps one of each class of identical definitions.
MergedModule mergeModules(const pi::Module &left, const pi::Module &right);

} // namespace rtmpi::equiv::upto

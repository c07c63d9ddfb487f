// The stages of `lowerToCore`, in order. None looks at a definition that
// `calls` does not reach.

#pragma once

#include "Passes/LowerToCore/LowerToCore.h"
#include "Support/FreshSpellings.h"

namespace rtmpi::core {

using DefinitionList = SmallVector<pi::DefinitionId, 2>;
using CalleeTable = IndexVector<pi::DefinitionId, DefinitionList>;

/// The strongly connected components of what `roots` reach along `edges`.
struct CallGraph {
  CallGraph(ArrayRef<pi::DefinitionId> roots, const CalleeTable &edges);

  /// Whether the two are in one component. The roots must reach both.
  bool areTogether(pi::DefinitionId left, pi::DefinitionId right) const {
    return componentOf[left] == componentOf[right];
  }
  bool reaches(pi::DefinitionId id) const {
    return componentOf[id] < components.size();
  }

  /// Each component comes after all the components that it reaches.
  std::vector<DefinitionList> components;
  /// This is a position in `components`, or beyond them if no root reaches the
  /// definition.
  IndexVector<pi::DefinitionId, size_t> componentOf;
};

/// Refuses a channel that is used with two lengths. Otherwise returns a prefix
/// that does not carry one name, on a channel that the environment may know, or
/// an invalid index if there is none.
std::optional<pi::TermId> inferSorts(const pi::Module &process,
                                     const CallGraph &calls,
                                     Diagnostics &diagnostics);

/// Inlines calls or turns them into outputs. Fails if the result is too large.
/// A term of the result may precede its operands, until `removeTuples` has run.
std::optional<pi::Module> removeDefinitions(const pi::Module &process,
                                            const CallGraph &calls,
                                            FreshSpellings &spellings,
                                            Diagnostics &diagnostics);

/// Makes every prefix carry one name, and lifts restrictions out of sums.
/// `process` has no calls.
void removeTuples(pi::Module &process, FreshSpellings &spellings);

} // namespace rtmpi::core

// Which definitions a process uses, and which of them call each other.

#pragma once

#include "IR/Pi/Pi.h"

namespace rtmpi::core {

using DefinitionList = SmallVector<pi::DefinitionId, 2>;
using CalleeTable = IndexVector<pi::DefinitionId, DefinitionList>;

/// The strongly connected components of what `roots` reach along `edges`.
class CallGraph {
public:
  CallGraph(ArrayRef<pi::DefinitionId> roots, const CalleeTable &edges);

  /// Lists each component after all the components that it reaches.
  ArrayRef<DefinitionList> calleesFirst() const { return components; }
  /// Whether the two are in one component. The roots must reach both.
  bool areTogether(pi::DefinitionId left, pi::DefinitionId right) const {
    return componentOf[left] == componentOf[right];
  }
  bool reaches(pi::DefinitionId id) const {
    return componentOf[id] < components.size();
  }

private:
  std::vector<DefinitionList> components;
  /// This is a position in `components`, or beyond them if no root reaches the
  /// definition.
  IndexVector<pi::DefinitionId, size_t> componentOf;
};

/// The components of the definitions that `init` reaches.
CallGraph analyzeCalls(const pi::Module &process);

} // namespace rtmpi::core

// Which definitions a process uses, and which of them call each other.

#pragma once

#include "IR/Pi.h"

namespace rtmpi::core {

using DefinitionList = SmallVector<pi::DefinitionId, 2>;
using CallEdges = IndexVector<pi::DefinitionId, DefinitionList>;

/// The strongly connected components of what `roots` reach along `edges`.
class Components {
public:
  Components(ArrayRef<pi::DefinitionId> roots, const CallEdges &edges);

  /// Each comes after all that it reaches.
  ArrayRef<DefinitionList> calleesFirst() const { return components; }
  /// Both must be reached.
  bool areTogether(pi::DefinitionId left, pi::DefinitionId right) const {
    return componentOf[left] == componentOf[right];
  }
  bool reaches(pi::DefinitionId id) const { return componentOf[id] != 0; }

private:
  std::vector<DefinitionList> components;
  /// Counts from one.
  IndexVector<pi::DefinitionId, size_t> componentOf;
};

/// The components of the definitions that `init` reaches.
Components analyzeCalls(const pi::Module &process);

} // namespace rtmpi::core

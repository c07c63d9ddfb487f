#include "Passes/LowerToCore/Stages.h"

#include "Support/Components.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

CallGraph::CallGraph(ArrayRef<DefinitionId> roots, const CalleeTable &edges)
    : componentOf(edges.size()) {
  // Node 0 calls the roots, and node i + 1 is definition i. The search starts
  // at node 0, so the components that it reaches are those numbered before its
  // own.
  auto callees = [&](uint32_t node) -> ArrayRef<DefinitionId> {
    if (node == 0)
      return roots;
    return edges[DefinitionId(node - 1)];
  };
  Components found = findComponents(
      edges.size() + 1, [&](uint32_t node) { return callees(node).size(); },
      [&](uint32_t node, uint32_t i) { return callees(node)[i].index() + 1; });
  components.resize(found.of[0]);
  for (DefinitionId id : edges.ids()) {
    componentOf[id] = found.of[id.index() + 1];
    if (reaches(id))
      components[componentOf[id]].push_back(id);
  }
}

static DefinitionList calleesOf(const Module &process, TermId root) {
  DefinitionList callees;
  walk(process, root, [&](TermId id) {
    if (process[id].kind == TermKind::Call)
      callees.push_back(process[id].callee);
    return true;
  });
  return callees;
}

CallGraph core::analyzeCalls(const Module &process) {
  CalleeTable edges;
  for (const Definition &definition : process.definitions)
    edges.add(calleesOf(process, definition.body));
  return {calleesOf(process, process.init), edges};
}

#include "Passes/LowerToCore/CallGraph.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

namespace {
struct Node {
  DefinitionId definition;
  SmallVector<const Node *, 2> successors;
};
} // namespace

// NOLINTBEGIN(readability-identifier-naming): LLVM's protocol
template <>
struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef node) { return node; }
  static auto child_begin(NodeRef node) { return node->successors.begin(); }
  static auto child_end(NodeRef node) { return node->successors.end(); }
};
// NOLINTEND(readability-identifier-naming)

Components::Components(ArrayRef<DefinitionId> roots, const CallEdges &edges)
    : componentOf(edges.size()) {
  IndexVector<DefinitionId, Node> nodes(edges.size());
  auto nodeFor = [&](DefinitionId id, ArrayRef<DefinitionId> callees) {
    Node node{id, {}};
    for (DefinitionId callee : callees)
      node.successors.push_back(&nodes[callee]);
    return node;
  };
  for (DefinitionId id : edges.ids())
    nodes[id] = nodeFor(id, edges[id]);

  const Node entry = nodeFor({}, roots);
  for (auto scc = llvm::scc_begin(&entry); (*scc).front() != &entry; ++scc) {
    DefinitionList &members = components.emplace_back();
    for (const Node *node : *scc) {
      members.push_back(node->definition);
      componentOf[node->definition] = components.size();
    }
    llvm::sort(members);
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

Components core::analyzeCalls(const Module &process) {
  CallEdges edges;
  for (const Definition &definition : process.definitions)
    edges.add(calleesOf(process, definition.body));
  return {calleesOf(process, process.init), edges};
}

// The usual backward data-flow analysis. A dead register is left out of the
// control state, so it neither multiplies states nor keeps a name alive.

#include "Passes/PiToRtm/Builder/Flowchart.h"

using namespace rtmpi;
using namespace rtmpi::build;

static uint64_t bitsOf(ArrayRef<Register> registers) {
  uint64_t bits = 0;
  for (Register each : registers)
    bits |= uint64_t{1} << each.index();
  return bits;
}

static uint64_t liveBefore(const Node &node, uint64_t liveAfter) {
  uint64_t mentioned = bitsOf(node.registers);
  if (node.op == Op::Load || node.op == Op::Set || node.op == Op::Pick)
    return liveAfter & ~mentioned;
  if (node.op == Op::Receive)
    return (liveAfter & ~mentioned) | bitsOf(node.registers.front());
  return liveAfter | mentioned;
}

IndexVector<NodeId, uint64_t> build::findLiveRegisters(const Flowchart &chart) {
  IndexVector<NodeId, uint64_t> live(chart.nodes.size(), 0);
  for (bool changed = true; std::exchange(changed, false);) {
    for (size_t i = chart.nodes.size(); i-- > 0;) {
      const Node &node = chart.nodes[NodeId(i)];
      uint64_t after = 0;
      for (const Exit &exit : node.exits)
        after |= live[exit.target];
      uint64_t before = liveBefore(node, after);
      changed |= std::exchange(live[NodeId(i)], before) != before;
    }
  }
  return live;
}

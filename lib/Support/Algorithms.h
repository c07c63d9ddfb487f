// General algorithms that the libraries lack.

#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace rtmpi {

struct Components {
  /// A component's number is larger than that of any other that it reaches.
  std::vector<uint32_t> of;
  uint32_t count = 0;
};

/// Strongly connected components, by Tarjan's algorithm without recursion.
///
/// LLVM's scc_iterator keeps its numbers in a hash table, which is several
/// times slower and larger on graphs of millions of nodes. Linear time.
/// `successor(node, i)` is valid for each `i` below `degree(node)`.
template <typename Degree, typename Successor>
Components findComponents(uint32_t nodeCount, Degree degree,
                          Successor successor) {
  constexpr uint32_t none = UINT32_MAX;
  struct Frame {
    uint32_t node, next, number;
  };
  Components result{std::vector<uint32_t>(nodeCount, none), 0};
  std::vector<uint32_t> lowest(nodeCount, none), open;
  std::vector<Frame> path;
  auto enter = [&](uint32_t node) {
    lowest[node] = open.size();
    path.push_back({node, 0, lowest[node]});
    open.push_back(node);
  };
  for (uint32_t root = 0; root < nodeCount; ++root) {
    if (lowest[root] == none)
      enter(root);
    while (!path.empty()) {
      auto [node, next, number] = path.back();
      if (next < degree(node)) {
        uint32_t target = successor(node, next);
        if (lowest[target] == none) {
          enter(target);
          continue;
        }
        if (result.of[target] == none)
          lowest[node] = std::min(lowest[node], lowest[target]);
        ++path.back().next;
        continue;
      }
      path.pop_back();
      if (lowest[node] != number)
        continue;
      for (; open.size() > number; open.pop_back())
        result.of[open.back()] = result.count;
      ++result.count;
    }
  }
  return result;
}

/// Turns a vector into a sorted set.
template <typename Vector>
void sortUnique(Vector &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

} // namespace rtmpi

// A transition system in compact arrays, and its classes by refinement.

#pragma once

#include "Support/Limits.h"

#include <cstdint>
#include <numeric>
#include <vector>

namespace rtmpi::equiv::refinement {

/// Numbered lists, end to end in one array.
template <typename T>
class Rows {
public:
  Rows() = default;

  /// `list(add)` calls `add(row, item)` for each item. It is run twice.
  template <typename List>
  Rows(size_t rowCount, List list) : starts(rowCount + 2, 0) {
    list([&](size_t row, const T &) { ++starts[row + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    items.resize(starts.back());
    list([&](size_t row, const T &item) { items[starts[row + 1]++] = item; });
    starts.pop_back();
  }

  void append(ArrayRef<T> row) {
    items.insert(items.end(), row.begin(), row.end());
    starts.push_back(items.size());
  }
  void clear() {
    items.clear();
    starts.resize(1);
  }

  ArrayRef<T> operator[](size_t row) const {
    return {items.data() + starts[row], items.data() + starts[row + 1]};
  }
  ArrayRef<T> allItems() const { return items; }
  uint32_t size() const { return starts.size() - 1; }
  size_t itemCount() const { return items.size(); }

private:
  std::vector<uint32_t> starts{0};
  std::vector<T> items;
};

/// A label and a target, which is a state or a set of states. Ordered by label.
class Arc {
public:
  static constexpr uint32_t silent = 0;
  /// The self-loop that stands for a collapsed silent cycle.
  static constexpr uint32_t divergence = UINT32_MAX - 1;
  /// In a signature: a silent step within the block.
  static constexpr uint32_t inert = UINT32_MAX;

  Arc() = default;
  Arc(uint32_t label, uint32_t target)
      : packed(uint64_t{label} << 32 | target) {}

  uint32_t label() const { return packed >> 32; }
  uint32_t target() const { return static_cast<uint32_t>(packed); }
  bool isSilent() const { return label() == silent; }
  uint64_t bits() const { return packed; }

  bool operator==(const Arc &) const = default;
  bool operator<(const Arc &other) const { return packed < other.packed; }

private:
  uint64_t packed = 0;
};

/// The edges of each state, in any order and perhaps repeated. A graph is
/// *ranked* if each silent edge leads to a state with a lower number.
using Graph = Rows<Arc>;

/// The class of each state under strong or branching bisimilarity, numbered in
/// the order of their lowest states. For the latter, the graph must be ranked.
std::vector<uint32_t> refine(const Graph &graph, bool isBranching,
                             Progress *progress = nullptr);

} // namespace rtmpi::equiv::refinement

// The part of a stored tape that a run has visited, as an array.
//
// A cell is taken from its half when the head first reaches it, and only the
// cells from the outermost change to the head are interned again. A run
// therefore costs what it visits, whatever the length of the tape.

#pragma once

#include "Semantics/Machine/Configuration.h"

namespace rtmpi::sem {

/// Equal symbols have equal bits, and the blank has none set.
struct FlatCell {
  uint32_t functor = 0;
  /// The bits of the symbol's only name, or the number of its tuple of names.
  uint32_t names = 0;

  uint64_t bits() const { return uint64_t{names} << 32 | functor; }
  bool operator==(const FlatCell &) const = default;
};

class FlatTape {
public:
  /// Two snapshots of a run are equal exactly if the tapes and the places of
  /// the head are equal, apart from blanks at the ends.
  struct Snapshot {
    std::vector<FlatCell> cells;
    ptrdiff_t head = 0;
    uint32_t leftRest = 0, rightRest = 0;

    bool operator==(const Snapshot &) const = default;
  };

  FlatTape(const RuleTable &table, ConfigurationStore &store);

  void load(const Configuration &configuration);
  /// Stores the cell under the head and both halves in `configuration`.
  void save(Configuration &configuration);
  /// Replaces the border that the head is on by the cell behind it.
  void reveal();

  FlatCell pack(const TaggedNames &symbol);
  void unpack(FlatCell cell, TaggedNames &symbol) const;

  Snapshot snapshot() const;
  size_t visitedCount() const {
    return left.visited.size() + 1 + right.visited.size();
  }

  /// The functor of the two cells that enclose the visited ones.
  const uint32_t border;
  FlatCell *head = nullptr;

private:
  struct Visited {
    FlatCell original;
    /// The stored half that ends in this cell.
    uint32_t top;
  };
  struct Side {
    ptrdiff_t outwards;
    TapeHalf rest = {};
    SmallVector<Name, 4> originalNames = {};
    /// The cells are listed from the origin outwards.
    std::vector<Visited> visited = {};
  };

  FlatCell *outermost(const Side &side) const {
    return origin + side.outwards * std::ssize(side.visited);
  }
  void saveSide(const Side &side, TapeHalf &half);
  void grow();

  const RuleTable &table;
  ConfigurationStore &store;
  std::vector<FlatCell> cells;
  /// Where the head started.
  FlatCell *origin = nullptr;
  Side left{-1}, right{1};
  StateStore tuples;
  Encoder tupleEncoder;
  TaggedNames scratch;
};

} // namespace rtmpi::sem
